#pragma once

#include "drivers/drm/kms/crtc.hpp"
#include "drivers/drm/output/hardware_cursor.hpp"
#include "drivers/drm/output/scene.hpp"
#include "drivers/drm/output/viewport.hpp"

namespace drivers {

/// Keeps a CRTC's picture up to date, for one mode. What changed in the scene is copied to the buffer that is not on
/// show, which is then flipped in. So nothing tears, video memory is never read, and an idle screen causes no wake-ups.
class Head : os::Pinned {
public:
    /// It starts paused. Throws std::runtime_error if the card has no memory for the mode.
    Head(os::EventLoop& loop, const Crtc& crtc, Scene& scene, const dix::Scanout& scanout);

    const Crtc& crtc() const { return crtc_; }
    const dix::VideoMode& mode() const { return mode_; }
    render::Box view() const { return viewport_.view(); }

    /// Until resume().
    void hide_cursor() { hardware_cursor_.hide(); }
    /// Returns the framebuffer to set the mode with.
    std::uint32_t prepare();
    /// The mode is set, and the monitor has power.
    void resume();
    /// Leaves the CRTC alone until resume().
    void pause();
    /// Pauses, and leaves no colours behind for the card's next user.
    void release();

    /// For another scanout of the same mode.
    void set_viewport(const Viewport& viewport);
    void set_gamma(const dix::GammaRamps& ramps);
    /// In the scene's coordinates.
    void damage(const render::Box& box);
    void follow_cursor();
    void finish_flip();

    /// Empty while it is paused.
    std::optional<dix::Refresh> latest_refresh() const;

private:
    struct Page {
        DumbBuffer buffer;
        /// Where it is behind the scene.
        render::Region stale;
    };

    void apply_gamma();
    void damage_picture(const render::Box& box);
    void schedule_frame();
    /// Returns where the page has changed.
    render::Region paint(Page& page);
    void present();

    const Crtc& crtc_;
    Scene& scene_;
    const dix::VideoMode mode_;
    const std::chrono::nanoseconds period_;
    Viewport viewport_;
    dix::GammaRamps gamma_;

    std::array<Page, 2> pages_;
    /// The index of the front buffer, or of the one that is being flipped in.
    std::size_t front_ = 0;
    /// These two are in the picture's coordinates.
    std::vector<render::Box> damage_;
    /// Painted, but not yet flipped in.
    render::Region unsent_;

    HardwareCursor hardware_cursor_;
    /// In the scene. Empty unless the cursor is drawn in software.
    render::Box drawn_cursor_;

    bool is_running_ = false;
    bool is_flipping_ = false;
    bool can_flip_ = true;
    bool has_vblank_ = false;
    bool has_gamma_table_ = false;
    os::Clock::time_point next_frame_;
    os::Timer frame_timer_;
};

} // namespace drivers
