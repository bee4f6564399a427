#include "drivers/drm/output/head.hpp"

#include "os/log.hpp"

#include <cstring>

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// A flip whose event has not come by then is taken for done, so that a driver's slip does not freeze the picture.
constexpr auto flip_timeout = 1s;

std::chrono::nanoseconds period_of(const dix::VideoMode& mode)
{
    double seconds = 1.0 * mode.horizontal.total * mode.vertical.total / std::max(mode.dot_clock, 1U);
    if (mode.flags & DRM_MODE_FLAG_INTERLACE)
        seconds /= 2;
    if (mode.flags & DRM_MODE_FLAG_DBLSCAN)
        seconds *= 2;
    // Virtual cards take any timings.
    return std::chrono::nanoseconds{static_cast<std::int64_t>(std::clamp(seconds, 0.001, 0.1) * 1e9)};
}

} // namespace

Head::Head(os::EventLoop& loop, const Crtc& crtc, Scene& scene, const dix::Scanout& scanout)
    : crtc_{crtc},
      scene_{scene},
      mode_{*scanout.mode},
      period_{period_of(mode_)},
      viewport_{scanout},
      pages_{{{{crtc.card().descriptor(), mode_.size, Scene::depth}},
              {{crtc.card().descriptor(), mode_.size, Scene::depth}}}},
      hardware_cursor_{crtc.card(), crtc.object().id()},
      flip_timeout_{loop, [this] { finish_flip(); }},
      scheduler_{loop, *this, scene.pixels}
{
    for (Page& page : pages_)
        page.buffer.framebuffer_id();
}

std::uint32_t Head::prepare()
{
    if (!is_running_)
        paint(pages_[front_], {scene_.pixels, viewport_.bounds()});
    return pages_[front_].buffer.framebuffer_id();
}

void Head::resume()
{
    if (!std::exchange(is_running_, true)) {
        can_flip_ = true;
        has_vblank_ = crtc_.latest_vblank().has_value();
        apply_gamma();
        // Setting a mode, or a sleep of the whole machine, can clear video memory.
        damage_picture(viewport_.bounds());
    }
    follow_cursor();
}

void Head::pause()
{
    hardware_cursor_.hide();
    is_running_ = is_flipping_ = false;
    drawn_cursor_ = {};
    flip_timeout_.stop();
    scheduler_.cancel();
}

void Head::release()
{
    pause();
    if (has_gamma_table_ && !gamma_[0].empty())
        crtc_.set_gamma({});
}

void Head::set_viewport(const Viewport& viewport)
{
    viewport_ = viewport;
    viewport_.set_gamma(has_gamma_table_ ? dix::GammaRamps{} : gamma_);
    damage_picture(viewport_.bounds());
    follow_cursor();
}

void Head::set_gamma(const dix::GammaRamps& ramps)
{
    if (std::exchange(gamma_, ramps) == ramps)
        return;
    if (is_running_)
        apply_gamma();
    else if (!has_gamma_table_)
        set_viewport(viewport_);
}

void Head::apply_gamma()
{
    const bool had_table = std::exchange(has_gamma_table_, crtc_.set_gamma(gamma_));
    // Without a table, the colours are changed as they are copied.
    if (!(had_table && has_gamma_table_) && !(viewport_.is_plain() && gamma_[0].empty()))
        set_viewport(viewport_);
}

void Head::damage(const render::Box& box)
{
    if (is_running_)
        damage_picture(viewport_.picture_of(box));
}

void Head::damage_picture(const render::Box& box)
{
    if (is_running_)
        scheduler_.damage(box);
}

void Head::follow_cursor()
{
    if (!is_running_)
        return;
    const render::Box box = scene_.cursor_box();
    const bool is_in_view = box.overlaps(view());
    const bool is_on_plane =
        is_in_view && viewport_.is_plain() && hardware_cursor_.show(scene_.cursor, box.corner() - view().corner());
    if (!is_on_plane)
        hardware_cursor_.hide();
    damage(std::exchange(drawn_cursor_, is_in_view && !is_on_plane ? box : render::Box{}));
    damage(drawn_cursor_);
}

render::Region Head::paint(Page& page, const Frame& frame)
{
    for (Page& each : pages_)
        each.stale |= frame.damage;
    std::optional<CursorOverlay> overlay;
    if (page.stale.overlaps(viewport_.picture_of(drawn_cursor_)))
        overlay.emplace(scene_);
    if (!page.stale.empty())
        viewport_.paint(scene_.renderer, frame.buffer, page.buffer.buffer(), page.stale);
    return std::exchange(page.stale, {});
}

bool Head::commit(const Frame& frame)
{
    Page& page = pages_[can_flip_ ? 1 - front_ : front_];
    // This is all that the page lacked, which is more than the new frame's damage: virtual cards keep a copy of each.
    unsent_ |= paint(page, frame);
    if (!can_flip_) {
        const auto next_frame = os::Clock::now() + period_;
        crtc_.mark_dirty(page.buffer.framebuffer_id(), unsent_);
        unsent_ = {};
        presented.emit(next_frame);
        return true;
    }

    const int error = crtc_.flip(page.buffer.framebuffer_id(), unsent_);
    if (error == 0) {
        front_ = 1 - front_;
        unsent_ = {};
        is_flipping_ = true;
        flip_timeout_.start(flip_timeout);
        return true;
    }
    // The card is still busy with another commit, or was taken away before the seat said so.
    if (error != EBUSY && error != EACCES) {
        os::log::warning("{} cannot flip pages ({}), so the picture may tear", crtc_.card().path(),
                         std::strerror(error));
        can_flip_ = false;
    }
    return false;
}

void Head::finish_flip()
{
    if (!std::exchange(is_flipping_, false))
        return;
    flip_timeout_.stop();
    // Some drivers have no time for a vblank until its interrupt has come once.
    has_vblank_ = has_vblank_ || crtc_.latest_vblank().has_value();
    // A card without vblank finishes at once. The wait lets what clients present at the refresh into the next flip.
    const auto shown = has_vblank_ ? os::Clock::now() : dix::Refresh::at_steady_rate(period_).time + period_;
    presented.emit(shown + period_ / 4);
}

std::optional<dix::Refresh> Head::latest_refresh() const
{
    if (!is_running_)
        return std::nullopt;
    auto refresh = has_vblank_ ? crtc_.latest_vblank() : dix::Refresh::at_steady_rate(period_);
    if (refresh)
        refresh->period = period_;
    return refresh;
}

} // namespace drivers
