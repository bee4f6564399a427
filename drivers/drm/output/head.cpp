#include "drivers/drm/output/head.hpp"

#include "os/log.hpp"
#include "os/out_of_memory.hpp"

#include <cstring>

#include <xf86drm.h>

namespace drivers {
namespace {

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

Head::Head(os::EventLoop& loop, const PageSource& source, Scene& scene, const dix::Scanout& scanout)
    : scene_{scene},
      mode_{*scanout.mode},
      period_{period_of(mode_)},
      viewport_{scanout},
      pages_{{{{source, mode_.size}}, {{source, mode_.size}}}},
      client_framebuffers_{source.is_foreign},
      pipe_{loop,
            period_,
            scene.forecast,
            {.on_flipped = [this](os::Clock::time_point next_frame) { finish_flip(next_frame); },
             .on_ready = [this] { flip_waiting_frame(); },
             .on_refusal =
                 [this] {
                     apply_colours();
                     follow_cursor();
                 }}},
      scheduler_{loop, *this, scene.pixels}
{}

std::uint32_t Head::framebuffer()
{
    return latest_.lease ? latest_.framebuffer->id() : pages_[front_].buffer.framebuffer_id();
}

void Head::hold()
{
    pipe_.hold();
    if (is_running_)
        return;
    for (Page& page : pages_)
        page.stale = viewport_.bounds();
    paint(pages_[front_]);
    scene_.renderer.flush();
}

void Head::resume()
{
    pipe_.start();
    is_running_ = can_flip_ = true;
    apply_colours();
    follow_cursor();
    // Setting a mode, or a sleep of the whole machine, can clear video memory.
    damage_picture(viewport_.bounds());
    flip_waiting_frame();
}

void Head::pause()
{
    pipe_.stop();
    is_running_ = is_frame_waiting_ = false;
    drawn_cursor_ = {};
    // The client goes on meanwhile. Its framebuffers stay, since removing one that is shown would disable the CRTC.
    latest_.lease = earlier_.lease = nullptr;
    scheduler_.cancel();
}

void Head::release()
{
    pause();
    pipe_.release();
}

void Head::set_viewport(const Viewport& viewport)
{
    viewport_ = viewport;
    viewport_.set_colours(software_colours_, scene_.pixels.depth());
    damage_picture(viewport_.bounds());
    follow_cursor();
}

void Head::set_colours(const Colours& colours)
{
    if (std::exchange(colours_, colours) != colours && (!pipe_.is_held() || !crtc()))
        apply_colours();
}

void Head::apply_colours()
{
    const Colours rest = crtc() ? pipe_.set_colours(colours_) : colours_;
    if (std::exchange(software_colours_, rest) != rest)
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
    if (pipe_.is_held())
        return;
    const bool is_plain = viewport_.is_plain();
    const bool is_on_plane = pipe_.show_cursor(is_plain ? scene_.cursor : nullptr, scene_.pointer, view()) && is_plain;
    const render::Box box = scene_.cursor_box();
    damage(std::exchange(drawn_cursor_, !is_on_plane && box.overlaps(view()) ? box : render::Box{}));
    damage(drawn_cursor_);
}

bool Head::can_show_client_buffers() const
{
    return is_running_ && can_flip_ && scene_.gpu && viewport_.is_plain() && drawn_cursor_.empty();
}

bool Head::prepare_flip(const render::BufferRef& buffer, dix::FlipWishes wishes)
{
    wishes_ = wishes;
    if (!can_show_client_buffers())
        return false;
    return pipe_.is_held() ? client_framebuffers_.find(*buffer) != nullptr : client_framebuffers_.test(buffer, *crtc());
}

std::vector<std::uint64_t> Head::scanout_modifiers() const
{
    return can_show_client_buffers() ? crtc()->modifiers(scene_.pixels.depth()) : std::vector<std::uint64_t>{};
}

render::Region Head::paint(Page& page)
{
    if (page.stale.empty())
        return {};
    const bool has_cursor = page.stale.overlaps(viewport_.picture_of(drawn_cursor_));
    // A GPU can blend into the page, but the CPU must not read it.
    const bool blends_into_page = page.buffer.is_on_gpu() && viewport_.suits_gpu();
    std::optional<CursorOverlay> overlay;
    if (has_cursor && !blends_into_page)
        overlay.emplace(scene_);
    viewport_.paint(scene_.renderer, scene_.pixels, page.buffer.buffer(), page.stale);
    if (has_cursor && blends_into_page)
        viewport_.blend(scene_.renderer, scene_.cursor->pixels, drawn_cursor_.corner(), page.buffer.buffer(),
                        page.stale);
    return std::exchange(page.stale, {});
}

bool Head::commit(const Frame& frame)
{
    for (Page& each : pages_)
        each.stale |= frame.damage;
    is_frame_waiting_ = !pipe_.is_ready();
    return is_frame_waiting_ || flip();
}

void Head::flip_waiting_frame()
{
    if (!pipe_.is_ready() || !std::exchange(is_frame_waiting_, false))
        return;
    bool is_taken = false;
    os::unless_out_of_memory([&] { is_taken = flip(); });
    if (is_taken)
        return;
    damage_picture(viewport_.bounds());
    presented.emit(os::Clock::now() + period_);
}

bool Head::flip()
{
    client_framebuffers_.prune();
    Borrowed borrowed{can_show_client_buffers() ? scene_.renderer.loan_in(scene_.pixels, view()) : nullptr};
    if (borrowed.lease)
        borrowed.framebuffer = client_framebuffers_.find(*borrowed.lease);
    if (!borrowed.framebuffer)
        return flip_to_page();

    const int error = pipe_.flip({borrowed.framebuffer->id(), viewport_.bounds(), {}, wishes_});
    if (error == 0) {
        unsent_ = viewport_.bounds();
        earlier_ = std::exchange(latest_, std::move(borrowed));
    } else if (error != EBUSY && error != EACCES) {
        client_framebuffers_.reject(*borrowed.lease);
        return flip_to_page();
    }
    return error == 0;
}

bool Head::flip_to_page()
{
    // A client's buffer can only be flipped away from.
    const bool flips = can_flip_ || latest_.framebuffer;
    Page& page = pages_[flips ? 1 - front_ : front_];
    // This is all that the page lacked, which is more than the new frame's damage: virtual cards keep a copy of each.
    unsent_ |= paint(page);
    os::Fd fence = page.buffer.is_on_gpu() ? scene_.renderer.fence() : os::Fd{};
    if (!flips) {
        const auto next_frame = os::Clock::now() + period_;
        crtc()->mark_dirty(page.buffer.framebuffer_id(), unsent_);
        unsent_ = {};
        presented.emit(next_frame);
        return true;
    }

    const int error = pipe_.flip({page.buffer.framebuffer_id(), unsent_, std::move(fence)});
    if (error == 0) {
        front_ = 1 - front_;
        unsent_ = {};
        earlier_ = std::exchange(latest_, {});
        return true;
    }
    // The card is still busy with another commit, or was taken away before the seat said so, or has been unplugged.
    if (error != EBUSY && error != EACCES && error != ENODEV && std::exchange(can_flip_, false))
        os::log::warning("{} cannot flip pages ({}), so the picture may tear", crtc()->card().path(),
                         std::strerror(error));
    return false;
}

void Head::finish_flip(os::Clock::time_point next_frame)
{
    earlier_ = {};
    client_framebuffers_.prune();
    presented.emit(next_frame);
}

} // namespace drivers
