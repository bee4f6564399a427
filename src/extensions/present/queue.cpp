#include "src/extensions/present/queue.hpp"

namespace extensions::present {
namespace {

constexpr auto never = std::numeric_limits<std::uint64_t>::max();
/// A window that is not scanned out lends a pixmap for this many frames at most. X.Org would have copied it, so its
/// client may wait for it before it presents another.
constexpr std::uint64_t longest_loan = 2;

void complete(const Operation& operation, xp::CompleteMode mode, FrameClock::Frame frame)
{
    for (const auto& [window, serial] : operation.notices)
        if (window)
            notify(*window, xp::event_mask::complete_notify,
                   xp::CompleteNotifyEvent{
                       .kind = operation.kind, .mode = mode, .serial = serial, .ust = frame.ust, .msc = frame.msc});
}

/// Skipping an update only saves work, so intricate ones are not compared.
bool plainly_covers(const render::Region& cover, const render::Region& area)
{
    constexpr std::size_t most_boxes = 4096;
    return cover.contains(area.extents()) || (cover.combines_within(area, most_boxes) && (area - cover).empty());
}

} // namespace

void Queue::add(std::uint64_t msc, Operation operation)
{
    Entry added{.quota{*operation.client, "waiting Present requests"}};
    skip_covered(msc, operation);
    added.operation = std::move(operation);
    const auto place = entries_.emplace(msc, std::move(added));
    Entry& entry = place->second;
    try {
        if (const auto& update = entry.operation.update; update && !update->is_ready())
            entry.fence = update->await_readiness(window_.server().loop, ending(entry.fence));
    } catch (const std::bad_alloc&) {
        entries_.erase(place);
        throw;
    }
    run();
}

std::function<void()> Queue::ending(os::Subscription& wait)
{
    // A fence may be another operation's idle fence, so the queue is not run from here.
    return [this, &wait] {
        wait.reset();
        clock_.wake_at(0);
    };
}

void Queue::prune()
{
    // One of them may have held up the rest.
    if (std::erase_if(entries_, [](const auto& each) { return !each.second.operation.client; }) > 0)
        clock_.wake_at(0);
}

void Queue::skip_covered(std::uint64_t msc, const Operation& later)
{
    if (!later.update || !later.update->is_ready())
        return;
    for (auto [next, end] = entries_.equal_range(msc); next != end; ++next) {
        std::optional<Update>& earlier = next->second.operation.update;
        if (earlier && plainly_covers(later.update->area, earlier->area)) {
            next->second.fence = next->second.drawing = nullptr;
            give_back(*std::exchange(earlier, std::nullopt), window_);
        }
    }
}

bool Queue::is_shown_late(const Operation& operation) const
{
    dix::Display& display = window_.screen().display();
    return operation.kind == xp::CompleteKind::pixmap && !operation.is_immediate && display.shows_frames_late() &&
           window_.is_viewable() && window_.reaches_screen();
}

void Queue::run()
{
    clock_.stop();
    const FrameClock::Frame frame = clock_.current();
    if (showing_ && !showing_->frame && frame.msc >= showing_->msc)
        finish_showing(frame);
    const bool may_go_on = run_due_entries(frame);
    for (auto next = flipped_.begin(); next != flipped_.end();) {
        const auto each = next++;
        if (each->end_msc <= frame.msc)
            end_loan(*each);
        if (each->lease.expired()) {
            give_back(std::move(each->update), window_);
            flipped_.erase(each);
        }
    }
    sleep_until_due(may_go_on);
}

bool Queue::run_due_entries(FrameClock::Frame frame)
{
    for (auto next = entries_.begin(); next != entries_.end() && next->first <= frame.msc + 1;) {
        Entry& entry = next->second;
        const auto& update = entry.operation.update;
        const bool is_due = is_shown_late(entry.operation) ? !showing_ : next->first <= frame.msc;
        if (entry.fence || !is_due) {
            ++next;
            continue;
        }
        // What follows a frame that the GPU has not finished must not overtake it.
        if (!entry.drawing && update && !update->acquire && update->pixmap->buffer().is_being_drawn())
            entry.drawing = update->pixmap->buffer().await_drawing(window_.server().loop, ending(entry.drawing));
        if (entry.drawing) {
            waiter_.stop();
            return false;
        }
        if (update && !waiter_.admit([&](dix::Claims& claims) { update->claim(claims, window_); }))
            return false;
        const auto due = entries_.extract(next++);
        carry_out(std::move(due.mapped().operation), due.key(), frame);
    }
    waiter_.stop();
    return true;
}

void Queue::sleep_until_due(bool may_go_on)
{
    std::uint64_t first = showing_ && !showing_->frame ? showing_->msc : never;
    for (const Flipped& each : flipped_)
        first = std::min(first, each.end_msc);
    bool is_needed = first != never;
    for (const auto& [msc, entry] : entries_) {
        if (!may_go_on || (is_needed && msc > first))
            break;
        const bool is_late = is_shown_late(entry.operation);
        if (!entry.fence && !(is_late && showing_)) {
            first = std::min(first, is_late && msc > 0 ? msc - 1 : msc);
            is_needed = true;
        }
    }
    if (is_needed)
        clock_.wake_at(first);
}

void Queue::carry_out(Operation operation, std::uint64_t msc, FrameClock::Frame frame)
{
    if (operation.kind == xp::CompleteKind::notify_msc)
        return complete(operation, xp::CompleteMode::copy, frame);
    // Clients count on completions coming in order.
    if (showing_)
        finish_showing(frame);
    if (!operation.update)
        return complete(operation, xp::CompleteMode::skip, frame);
    const xp::CompleteMode mode =
        show(*std::exchange(operation.update, std::nullopt), operation.is_immediate, frame.msc);
    if (!is_shown_late(operation))
        return complete(operation, mode, frame);
    showing_ = {std::move(operation), mode, std::max(msc, frame.msc + 1)};
    showing_->frame =
        window_.screen().display().await_frame(window_.bounds() + window_.origin(), ending(showing_->frame));
}

xp::CompleteMode Queue::show(Update update, bool is_immediate, std::uint64_t msc)
{
    const bool is_scanned_out = update.prepare_flip(window_, is_immediate);
    const xp::CompleteMode mode = is_scanned_out ? xp::CompleteMode::copy : update.mode_of_copy(window_);
    // Of the frames that wait for no vblank, many are never seen, and the rest need be copied only to the monitor.
    if (is_scanned_out || (is_immediate && mode == xp::CompleteMode::copy && update.can_stand_for(window_))) {
        const render::Box box = window_.bounds() + window_.origin_in_buffer();
        end_loans_except_in(box);
        if (auto lease = lend(update.pixmap->shared_buffer()); !lease.expired()) {
            flipped_.push_back({std::move(update), std::move(lease), box, is_scanned_out ? never : msc + longest_loan});
            return xp::CompleteMode::flip;
        }
    } else {
        update.copy_to(window_);
        end_loans_except_in({});
    }
    give_back(std::move(update), window_);
    return mode;
}

std::weak_ptr<const render::Buffer> Queue::lend(const render::BufferRef& buffer)
{
    // The lease may end in the middle of any drawing, or after the window has gone.
    const auto end_lease = [kept = buffer, queue = os::Weak{this}](const render::Buffer*) mutable {
        kept.reset();
        if (queue)
            queue->clock_.wake_at(0);
    };
    const std::shared_ptr<const render::Buffer> lease{buffer.get(), end_lease};
    window_.screen().renderer().lend(window_.buffer(), window_.origin_in_buffer(), lease);
    window_.damage(window_.bounds(), window_.clips.inside);
    return lease;
}

void Queue::end_loan(Flipped& flipped)
{
    flipped.end_msc = never;
    if (!flipped.lease.expired())
        window_.screen().renderer().end_loans(window_.screen().display().framebuffer(), flipped.box);
}

void Queue::end_loans_except_in(const render::Box& box)
{
    for (Flipped& each : flipped_) {
        if (each.box == box)
            each.end_msc = never;
        else
            end_loan(each);
    }
}

void Queue::finish_showing(FrameClock::Frame frame)
{
    complete(showing_->operation, showing_->mode, frame);
    showing_.reset();
}

} // namespace extensions::present
