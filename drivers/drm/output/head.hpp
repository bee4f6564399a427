#pragma once

#include "drivers/drm/buffer/scanout_buffer.hpp"
#include "drivers/drm/kms/crtc.hpp"
#include "drivers/drm/output/client_framebuffers.hpp"
#include "drivers/drm/output/hardware_cursor.hpp"
#include "drivers/drm/output/scene.hpp"
#include "drivers/drm/output/viewport.hpp"
#include "drivers/frame_scheduler.hpp"

namespace drivers {

/// Keeps a CRTC's picture up to date, for one mode. What changed in the scene is copied to the back buffer, which is
/// then flipped in. So nothing tears, and video memory is never read. While the scene has borrowed a client's buffer
/// for exactly what the monitor shows, that buffer is flipped in instead.
class Head : public Output {
public:
    /// The head starts paused. Throws std::runtime_error if the card has no memory for the mode.
    Head(os::EventLoop& loop, const Crtc& crtc, Scene& scene, const dix::Scanout& scanout);

    const Crtc& crtc() const { return crtc_; }
    const dix::VideoMode& mode() const { return mode_; }
    render::Box view() const { return viewport_.view(); }

    /// Hides the cursor until resume().
    void hide_cursor() { hardware_cursor_.hide(); }
    /// Returns the framebuffer to set the mode with.
    std::uint32_t prepare();
    /// Starts to show frames, once the mode is set and the monitor has power.
    void resume();
    /// Leaves the CRTC alone until resume().
    void pause();
    /// Pauses, and leaves no colours behind for the card's next user.
    void release();

    /// Changes to another scanout of the same mode.
    void set_viewport(const Viewport& viewport);
    void set_gamma(const dix::GammaRamps& ramps);
    /// The box is in the scene's coordinates.
    void damage(const render::Box& box);
    void follow_cursor();
    void finish_flip();

    /// These do what the functions of dix::Display with the same names promise.
    bool prepare_flip(const render::BufferRef& buffer, bool may_tear);
    [[nodiscard]] os::Subscription await_frame(const std::function<void()>& callback)
    {
        return scheduler_.await_frame(callback);
    }
    /// Returns whether the picture is just a part of the screen, with nothing drawn over it.
    bool can_show_client_buffers() const
    {
        return is_running_ && can_flip_ && scene_.gpu && viewport_.is_plain() && drawn_cursor_.empty();
    }

    /// Returns the last vblank, or nothing while the head is paused.
    std::optional<dix::Refresh> latest_refresh() const;

private:
    struct Page {
        ScanoutBuffer buffer;
        /// The page is behind the scene here.
        render::Region stale;
    };

    /// Keeps a client's buffer from the client, and known to the card. Both are null for one of the head's own pages.
    struct Borrowed {
        std::shared_ptr<const render::Buffer> lease;
        std::shared_ptr<const Framebuffer> framebuffer;
    };

    void apply_gamma();
    void damage_picture(const render::Box& box);
    /// Returns where the page has changed.
    render::Region paint(Page& page, const render::Buffer& screen);
    bool commit(const Frame& frame) override;
    /// Returns zero, or the errno.
    int flip_to_client(const Borrowed& borrowed);
    bool flip_to_page(const render::Buffer& screen);
    void await_flip(Borrowed borrowed);

    const Crtc& crtc_;
    Scene& scene_;
    const dix::VideoMode mode_;
    const std::chrono::nanoseconds period_;
    Viewport viewport_;
    dix::GammaRamps gamma_;

    std::array<Page, 2> pages_;
    /// This is the index of the front buffer, or of the one that is being flipped in.
    std::size_t front_ = 0;
    /// This part of the picture is painted, but not yet flipped in.
    render::Region unsent_;

    ClientFramebuffers client_framebuffers_;
    /// The monitor shows the first, or will when the flip is finished. Until then it shows the second.
    Borrowed latest_;
    Borrowed earlier_;
    bool may_tear_ = false;
    bool is_tearing_ = false;

    HardwareCursor hardware_cursor_;
    /// This box of the scene is empty unless the cursor is drawn in software.
    render::Box drawn_cursor_;

    bool is_running_ = false;
    bool is_flipping_ = false;
    bool can_flip_ = true;
    bool has_vblank_ = false;
    bool has_gamma_table_ = false;
    /// Without vblanks, the latest flip counts as displayed at this time, even if the card takes longer.
    os::Clock::time_point next_steady_refresh_;
    os::Timer flip_timeout_;
    FrameScheduler scheduler_;
};

} // namespace drivers
