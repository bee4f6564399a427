#include "src/extensions/present/queue.hpp"

namespace extensions::present {
namespace {

void copy_to(dix::Window& window, const Update& update)
{
    const render::Canvas canvas = window.canvas(x::SubwindowMode::clip_by_children);
    const render::Box touched =
        window.screen().renderer().copy(canvas, update.pixmap->buffer(), update.corner, update.area, {}, nullptr);
    if (!touched.empty())
        window.damage(touched, canvas.clip & update.area);
}

void claim_update(dix::Claims& claims, const Operation& operation)
{
    if (!operation.update || !operation.window())
        return;
    const Update& update = *operation.update;
    operation.window()->claim(claims, operation.window()->clips.inside & update.area.extents(), render::Access::write);
    update.pixmap->claim(claims, update.area.extents() - update.corner, render::Access::read);
}

void release_pixmap(Operation& operation)
{
    const Update update = *std::exchange(operation.update, std::nullopt);
    if (update.idle_fence)
        update.idle_fence->trigger();
    notify(*operation.window(), xp::event_mask::idle_notify,
           xp::IdleNotifyEvent{.serial = operation.notices.front().serial,
                               .pixmap = update.pixmap->id(),
                               .idle_fence = id_of(update.idle_fence.get())});
}

void carry_out(Operation& operation, FrameClock::Frame frame)
{
    if (!operation.window())
        return;
    const bool skipped = operation.kind == xp::CompleteKind::pixmap && !operation.update;
    if (operation.update) {
        copy_to(*operation.window(), *operation.update);
        release_pixmap(operation);
    }
    for (const auto& [window, serial] : operation.notices)
        if (window)
            notify(*window, xp::event_mask::complete_notify,
                   xp::CompleteNotifyEvent{.kind = operation.kind,
                                           .mode = skipped ? xp::CompleteMode::skip : xp::CompleteMode::copy,
                                           .serial = serial,
                                           .ust = frame.ust,
                                           .msc = frame.msc});
}

/// Skipping an update only saves work, so intricate ones are not compared.
bool plainly_covers(const render::Region& cover, const render::Region& area)
{
    constexpr std::size_t most_boxes = 4096;
    return cover.contains(area.extents()) || (cover.combines_within(area, most_boxes) && (area - cover).empty());
}

sync::Fence* obstacle_to(const Operation& operation)
{
    sync::Fence* fence = operation.update ? operation.update->wait_fence.get() : nullptr;
    return fence && !fence->is_triggered() ? fence : nullptr;
}

} // namespace

void Queue::add(std::uint64_t msc, Operation operation)
{
    Waiting quota{*operation.client, "waiting Present requests"};
    skip_covered(msc, operation);
    Entry& entry = entries_.emplace(msc, Entry{std::move(operation), std::move(quota)})->second;
    if (sync::Fence* fence = obstacle_to(entry.operation))
        entry.fence = fence->await(ending(entry.fence));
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
    if (!later.update || obstacle_to(later))
        return;
    for (auto [next, end] = entries_.equal_range(msc); next != end; ++next) {
        Operation& earlier = next->second.operation;
        if (earlier.update && plainly_covers(later.update->area, earlier.update->area)) {
            next->second.fence = next->second.drawing = nullptr;
            release_pixmap(earlier);
        }
    }
}

void Queue::run()
{
    clock_.stop();
    const FrameClock::Frame frame = clock_.current();
    auto next = entries_.begin();
    // What follows a frame that the GPU has not finished must not overtake it.
    while (next != entries_.end() && next->first <= frame.msc && !next->second.drawing) {
        Entry& entry = next->second;
        const auto& update = entry.operation.update;
        if (entry.fence)
            ++next;
        else if (update && update->pixmap->buffer().is_being_drawn())
            entry.drawing = update->pixmap->buffer().await_drawing(loop_, ending(entry.drawing));
        else if (waiter_.admit([&](dix::Claims& claims) { claim_update(claims, entry.operation); }))
            carry_out(entries_.extract(next++).mapped().operation, frame);
        else
            return;
    }
    waiter_.stop();
    if (next != entries_.end() && next->second.drawing)
        return;
    const auto first = std::ranges::find_if(entries_, [](const auto& each) { return !each.second.fence; });
    if (first != entries_.end())
        clock_.wake_at(first->first);
}

} // namespace extensions::present
