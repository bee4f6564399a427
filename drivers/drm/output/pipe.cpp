#include "drivers/drm/output/pipe.hpp"

#include "os/log.hpp"

#include <xf86drm.h>

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// A commit whose event has not come by then is taken for done, so that a driver's slip does not freeze the picture.
constexpr auto commit_timeout = 1s;
/// This allows for a late timer, and for the driver's own work before a vblank.
constexpr std::chrono::nanoseconds time_to_commit = 3ms;
/// With variable refresh each commit starts a refresh, so the cursor waits this long for a frame to go along with.
constexpr auto longest_wait_for_frame = 33ms;

/// The card is still busy with another commit, or was taken away before the seat said so.
bool is_passing(int error)
{
    return error == EBUSY || error == EACCES;
}

} // namespace

Pipe::Pipe(os::EventLoop& loop, std::chrono::nanoseconds period, CursorForecast& forecast, Listener listener)
    : period_{period},
      listener_{std::move(listener)},
      cursor_{forecast},
      timeout_{loop, [this] { finish_commit(); }},
      update_{loop, [this] { update(); }}
{}

void Pipe::start()
{
    is_held_ = is_refresh_variable_ = false;
    cursor_.attach(*crtc_);
    last_vblank_ = crtc_->latest_vblank();
}

void Pipe::hold()
{
    is_held_ = true;
    cursor_.detach();
    update_.stop();
}

void Pipe::stop()
{
    hold();
    under_way_ = Commit::none;
    timeout_.stop();
}

void Pipe::release()
{
    stop();
    if (!crtc_)
        return;
    const bool had_colours = std::exchange(colours_, {}) != Colours{};
    if (had_colours && !crtc_->has_gamma_lut())
        crtc_->set_legacy_gamma({});
    if (!crtc_->card().is_atomic())
        return;
    AtomicCommit commit{crtc_->card()};
    if (const KmsObject* plane = crtc_->cursor_plane())
        commit.turn_off(*plane);
    crtc_->add_colours(commit, {});
    commit.set(crtc_->object(), "VRR_ENABLED", 0);
    commit.submit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

int Pipe::flip(const Flip& flip)
{
    const Card& card = crtc_->card();
    const bool varies = flip.wishes.varies_refresh && !is_variable_refresh_refused_;
    // Drivers refuse to change the layout in the middle of a refresh, so the first flip often has to wait.
    if (flip.wishes.may_tear && (varies == is_refresh_variable_ || !card.is_atomic()) &&
        card.capability(DRM_CAP_ASYNC_PAGE_FLIP) != 0 && crtc_->page_flip(flip.framebuffer, true) == 0) {
        await_event(Commit::torn_frame);
        return 0;
    }
    if (!card.is_atomic()) {
        const int error = crtc_->page_flip(flip.framebuffer, false);
        if (error == 0)
            await_event(Commit::frame);
        return error;
    }

    static_assert(sizeof(render::Box) == sizeof(drm_mode_rect));
    AtomicCommit commit{card};
    commit.set(crtc_->plane(), "FB_ID", flip.framebuffer);
    commit.set_blob(crtc_->plane(), "FB_DAMAGE_CLIPS", std::as_bytes(flip.damage.boxes()));
    if (flip.fence)
        commit.set(crtc_->plane(), "IN_FENCE_FD", flip.fence.get());
    const bool switches = varies != is_refresh_variable_;
    if (switches)
        commit.set(crtc_->object(), "VRR_ENABLED", varies);
    // Some drivers count the switch as a mode set.
    const int error = submit(commit, switches ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0);
    if (error == 0) {
        is_refresh_variable_ = varies;
        await_event(Commit::frame);
    } else if (switches && varies && !is_passing(error)) {
        os::log::warning("{} refuses variable refresh", card.path());
        is_variable_refresh_refused_ = true;
        return EBUSY;
    }
    return error;
}

int Pipe::submit(AtomicCommit& commit, std::uint32_t flags)
{
    if (are_colours_stale_)
        crtc_->add_colours(commit, colours_);
    const int error = cursor_.submit_with(commit, flags | DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
    if (error == 0)
        are_colours_stale_ = false;
    if (error == 0 || is_passing(error) || !(cursor_.takes_blame() || colours_take_blame()))
        return error;
    listener_.on_refusal();
    return EBUSY;
}

bool Pipe::colours_take_blame()
{
    if (!are_colours_stale_ || are_colours_refused_)
        return false;
    AtomicCommit commit{crtc_->card()};
    crtc_->add_colours(commit, colours_);
    are_colours_refused_ = commit.submit(DRM_MODE_ATOMIC_TEST_ONLY) != 0;
    return are_colours_refused_;
}

void Pipe::await_event(Commit kind)
{
    under_way_ = kind;
    if (kind != Commit::update)
        last_flip_ = os::Clock::now();
    next_steady_refresh_ = dix::Refresh::at_steady_rate(period_).time + period_;
    timeout_.start(commit_timeout);
    update_.stop();
}

void Pipe::finish_commit()
{
    const Commit kind = std::exchange(under_way_, Commit::none);
    timeout_.stop();
    // Some drivers have no time for a vblank until its interrupt has come once.
    if (kind != Commit::none && !last_vblank_ && !is_held_)
        last_vblank_ = crtc_->latest_vblank();
    // A card without vblank finishes as soon as it can. The wait lets what clients present at the refresh into the next
    // flip.
    if (kind == Commit::frame)
        listener_.on_flipped((last_vblank_ ? os::Clock::now() : next_steady_refresh_) + period_ / 4);
    else if (kind == Commit::torn_frame)
        listener_.on_flipped(os::Clock::now());
    else if (kind == Commit::update && !is_held_)
        listener_.on_ready();
    schedule_update();
}

bool Pipe::show_cursor(const std::shared_ptr<const dix::CursorImage>& image, render::Point pointer,
                       const render::Box& view)
{
    const bool is_shown = cursor_.show(image, pointer, view);
    schedule_update();
    return is_shown;
}

Colours Pipe::set_colours(const Colours& colours)
{
    if (!crtc_->has_gamma_lut()) {
        const bool has_table = crtc_->set_legacy_gamma(colours.gamma);
        colours_ = has_table ? Colours{colours.gamma} : Colours{};
        return has_table ? Colours{.matrix = colours.matrix} : colours;
    }
    const bool takes_matrix = crtc_->has_matrix() && !are_colours_refused_;
    colours_ = {are_colours_refused_ ? dix::GammaRamps{} : colours.gamma,
                takes_matrix ? colours.matrix : Colours::identity};
    are_colours_stale_ = true;
    schedule_update();
    return are_colours_refused_ ? colours : Colours{.matrix = takes_matrix ? Colours::identity : colours.matrix};
}

void Pipe::schedule_update()
{
    if (!is_ready() || update_.running() || !(are_colours_stale_ || cursor_.is_stale()))
        return;
    const auto now = os::Clock::now();
    if (is_refresh_variable_)
        return update_.start(last_flip_ + longest_wait_for_frame - now);
    const auto refresh = last_vblank_ ? latest_refresh() : std::nullopt;
    if (!refresh)
        return update_.start({});
    const auto since_deadline = (now - refresh->time + std::min(time_to_commit, period_ / 2)) % period_;
    update_.start(period_ - since_deadline);
}

void Pipe::update()
{
    if (!is_ready() || !(are_colours_stale_ || cursor_.is_stale()))
        return;
    AtomicCommit commit{crtc_->card()};
    // Only a CRTC that is in the commit sends an event.
    commit.set(crtc_->object(), "ACTIVE", 1);
    if (const int error = submit(commit, 0); error == 0)
        await_event(Commit::update);
    else if (is_passing(error))
        update_.start(period_ / 2);
}

std::optional<dix::Refresh> Pipe::latest_refresh() const
{
    if (!last_vblank_)
        return dix::Refresh::at_steady_rate(period_);
    std::optional refresh = last_vblank_;
    if (is_held_) {
        const auto missed = (os::Clock::now() - refresh->time) / period_;
        refresh->count += missed;
        refresh->time += missed * period_;
    } else {
        refresh = crtc_->latest_vblank();
        if (refresh)
            last_vblank_ = refresh;
    }
    if (refresh)
        refresh->period = period_;
    return refresh;
}

} // namespace drivers
