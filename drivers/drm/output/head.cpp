#include "drivers/drm/output/head.hpp"

#include "os/log.hpp"

#include <cstring>

#include <xf86drm.h>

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
      pages_{{{{crtc.card(), scene.gpu, mode_.size}}, {{crtc.card(), scene.gpu, mode_.size}}}},
      client_framebuffers_{crtc},
      hardware_cursor_{crtc.card(), crtc.object().id()},
      flip_timeout_{loop, [this] { finish_flip(); }},
      scheduler_{loop, *this, scene.pixels}
{}

std::uint32_t Head::prepare()
{
    if (latest_.lease)
        return latest_.framebuffer->id();
    if (!is_running_) {
        for (Page& page : pages_)
            page.stale = viewport_.bounds();
        paint(pages_[front_], scene_.pixels);
        scene_.renderer.flush();
    }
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
    // The client goes on meanwhile. Its framebuffers stay, since removing one that is shown would disable the CRTC.
    latest_.lease = earlier_.lease = nullptr;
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

bool Head::prepare_flip(const render::BufferRef& buffer, bool may_tear)
{
    may_tear_ = may_tear;
    return can_show_client_buffers() && client_framebuffers_.test(buffer);
}

render::Region Head::paint(Page& page, const render::Buffer& screen)
{
    if (page.stale.empty())
        return {};
    const bool has_cursor = page.stale.overlaps(viewport_.picture_of(drawn_cursor_));
    // A GPU can blend into the page, but the CPU must not read it.
    const bool blends_into_page = page.buffer.is_on_gpu() && viewport_.suits_gpu();
    std::optional<CursorOverlay> overlay;
    if (has_cursor && !blends_into_page)
        overlay.emplace(scene_);
    viewport_.paint(scene_.renderer, screen, page.buffer.buffer(), page.stale);
    if (has_cursor && blends_into_page)
        viewport_.blend(scene_.renderer, scene_.cursor->pixels, drawn_cursor_.corner(), page.buffer.buffer(),
                        page.stale);
    return std::exchange(page.stale, {});
}

bool Head::commit(const Frame& frame)
{
    for (Page& each : pages_)
        each.stale |= frame.damage;
    client_framebuffers_.prune();
    Borrowed borrowed{can_show_client_buffers() ? scene_.renderer.loan_in(frame.buffer, view()) : nullptr};
    if (borrowed.lease)
        borrowed.framebuffer = client_framebuffers_.find(*borrowed.lease);
    if (!borrowed.framebuffer)
        return flip_to_page(frame.buffer);

    const int error = flip_to_client(borrowed);
    if (error == 0) {
        unsent_ = viewport_.bounds();
        await_flip(std::move(borrowed));
    } else if (error != EBUSY && error != EACCES) {
        client_framebuffers_.reject(*borrowed.lease);
        return flip_to_page(frame.buffer);
    }
    return error == 0;
}

int Head::flip_to_client(const Borrowed& borrowed)
{
    const std::uint32_t framebuffer = borrowed.framebuffer->id();
    // Drivers refuse to change the layout in the middle of a refresh, so the first flip often has to wait.
    is_tearing_ =
        may_tear_ && crtc_.card().capability(DRM_CAP_ASYNC_PAGE_FLIP) != 0 && crtc_.flip_at_once(framebuffer) == 0;
    return is_tearing_ ? 0 : crtc_.flip(framebuffer, viewport_.bounds());
}

bool Head::flip_to_page(const render::Buffer& screen)
{
    // A client's buffer can only be flipped away from.
    const bool flips = can_flip_ || latest_.framebuffer;
    Page& page = pages_[flips ? 1 - front_ : front_];
    // This is all that the page lacked, which is more than the new frame's damage: virtual cards keep a copy of each.
    unsent_ |= paint(page, screen);
    const os::Fd fence = page.buffer.is_on_gpu() ? scene_.renderer.fence() : os::Fd{};
    if (!flips) {
        const auto next_frame = os::Clock::now() + period_;
        crtc_.mark_dirty(page.buffer.framebuffer_id(), unsent_);
        unsent_ = {};
        presented.emit(next_frame);
        return true;
    }

    const int error = crtc_.flip(page.buffer.framebuffer_id(), unsent_, fence);
    if (error == 0) {
        front_ = 1 - front_;
        unsent_ = {};
        is_tearing_ = false;
        await_flip({});
        return true;
    }
    // The card is still busy with another commit, or was taken away before the seat said so.
    if (error != EBUSY && error != EACCES && std::exchange(can_flip_, false))
        os::log::warning("{} cannot flip pages ({}), so the picture may tear", crtc_.card().path(),
                         std::strerror(error));
    return false;
}

void Head::await_flip(Borrowed borrowed)
{
    earlier_ = std::exchange(latest_, std::move(borrowed));
    is_flipping_ = true;
    next_steady_refresh_ = dix::Refresh::at_steady_rate(period_).time + period_;
    flip_timeout_.start(flip_timeout);
}

void Head::finish_flip()
{
    if (!std::exchange(is_flipping_, false))
        return;
    flip_timeout_.stop();
    earlier_ = {};
    client_framebuffers_.prune();
    if (is_tearing_)
        return presented.emit(os::Clock::now());
    // Some drivers have no time for a vblank until its interrupt has come once.
    has_vblank_ = has_vblank_ || crtc_.latest_vblank().has_value();
    // A card without vblank finishes as soon as it can. The wait lets what clients present at the refresh into the next
    // flip.
    const auto shown = has_vblank_ ? os::Clock::now() : next_steady_refresh_;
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
