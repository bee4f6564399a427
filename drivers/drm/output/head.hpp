#pragma once

#include "drivers/drm/buffer/scanout_buffer.hpp"
#include "drivers/drm/output/client_framebuffers.hpp"
#include "drivers/drm/output/pipe.hpp"
#include "drivers/drm/output/scene.hpp"
#include "drivers/drm/output/viewport.hpp"
#include "drivers/frame_scheduler.hpp"

namespace drivers {

/// Keeps a monitor's picture up to date, for one mode. What changed in the scene is copied to the back buffer, which is
/// then flipped in. So nothing tears, and video memory is never read. While the scene has borrowed a client's buffer
/// for exactly what the monitor shows, that buffer is flipped in instead.
class Head : public Output {
public:
    /// The head starts paused. Throws std::system_error if the card has no memory for the mode.
    Head(os::EventLoop& loop, const PageSource& source, Scene& scene, const dix::Scanout& scanout);

    /// The head has a CRTC once its mode has been set. It can be given another while it is held or paused.
    const std::optional<Crtc>& crtc() const { return pipe_.crtc(); }
    void set_crtc(const Crtc& crtc) { pipe_.set_crtc(crtc); }
    const dix::VideoMode& mode() const { return mode_; }
    render::Box view() const { return viewport_.view(); }
    bool has_pages_on_gpu() const { return pages_[0].buffer.is_on_gpu(); }

    /// Returns the framebuffer to set the mode with.
    std::uint32_t framebuffer();
    /// Gets ready for a mode set: paints that framebuffer if need be, and leaves the card alone until resume().
    void hold();
    /// Starts to show frames, once the mode is set and the monitor has power.
    void resume();
    /// Stops showing frames, and lets go of clients' buffers, until resume().
    void pause();
    /// Pauses, and leaves nothing behind for the card's next user.
    void release();

    /// Changes to another scanout of the same mode.
    void set_viewport(const Viewport& viewport);
    void set_colours(const Colours& colours);
    /// The box is in the scene's coordinates.
    void damage(const render::Box& box);
    void follow_cursor();
    void finish_commit() { pipe_.finish_commit(); }

    /// These do what the functions of dix::Display with the same names promise.
    bool prepare_flip(const render::BufferRef& buffer, dix::FlipWishes wishes);
    std::vector<std::uint64_t> scanout_modifiers() const;
    [[nodiscard]] os::Subscription await_frame(const std::function<void()>& callback)
    {
        return scheduler_.await_frame(callback);
    }
    /// Returns the last vblank, or nothing while the head is paused.
    std::optional<dix::Refresh> latest_refresh() const { return is_running_ ? pipe_.latest_refresh() : std::nullopt; }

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

    /// Returns whether the picture is just a part of the screen, with nothing drawn over it.
    bool can_show_client_buffers() const;
    void apply_colours();
    void damage_picture(const render::Box& box);
    /// Returns where the page has changed.
    render::Region paint(Page& page);
    bool commit(const Frame& frame) override;
    bool flip();
    bool flip_to_page();
    void flip_waiting_frame();
    void finish_flip(os::Clock::time_point next_frame);

    Scene& scene_;
    const dix::VideoMode mode_;
    const std::chrono::nanoseconds period_;
    Viewport viewport_;
    Colours colours_;
    /// The card cannot make these corrections, so they are made as the picture is copied.
    Colours software_colours_;

    std::array<Page, 2> pages_;
    /// This is the index of the front buffer, or of the one that is being flipped in.
    std::size_t front_ = 0;
    /// This part of the picture is painted, but not yet flipped in.
    render::Region unsent_;

    ClientFramebuffers client_framebuffers_;
    /// The monitor shows the first, or will when the flip is finished. Until then it shows the second.
    Borrowed latest_;
    Borrowed earlier_;
    dix::FlipWishes wishes_;

    /// This box of the scene is empty unless the cursor is drawn in software.
    render::Box drawn_cursor_;

    bool is_running_ = false;
    bool can_flip_ = true;
    /// This is true if a frame came while the pipe was not ready.
    bool is_frame_waiting_ = false;
    Pipe pipe_;
    FrameScheduler scheduler_;
};

} // namespace drivers
