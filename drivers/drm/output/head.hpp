#pragma once

#include "drivers/drm/kms/crtc.hpp"
#include "drivers/drm/output/hardware_cursor.hpp"
#include "drivers/drm/output/scene.hpp"
#include "drivers/drm/output/viewport.hpp"
#include "drivers/frame_scheduler.hpp"

namespace drivers {

/// Keeps a CRTC's picture up to date, for one mode. What changed in the scene is copied to the back buffer, which is
/// then flipped in. So nothing tears, and video memory is never read.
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

    /// Returns the last vblank, or nothing while the head is paused.
    std::optional<dix::Refresh> latest_refresh() const;

private:
    struct Page {
        DumbBuffer buffer;
        /// The page is behind the scene here.
        render::Region stale;
    };

    void apply_gamma();
    void damage_picture(const render::Box& box);
    /// Returns where the page has changed.
    render::Region paint(Page& page, const Frame& frame);
    bool commit(const Frame& frame) override;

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

    HardwareCursor hardware_cursor_;
    /// This box of the scene is empty unless the cursor is drawn in software.
    render::Box drawn_cursor_;

    bool is_running_ = false;
    bool is_flipping_ = false;
    bool can_flip_ = true;
    bool has_vblank_ = false;
    bool has_gamma_table_ = false;
    os::Timer flip_timeout_;
    FrameScheduler scheduler_;
};

} // namespace drivers
