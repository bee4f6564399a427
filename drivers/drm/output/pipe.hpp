#pragma once

#include "drivers/drm/output/hardware_cursor.hpp"

namespace drivers {

/// Sends a lit CRTC its frames, its cursor and its colours, without ever waiting for the card.
///
/// A CRTC takes one commit for each refresh. So a change of the cursor or the colours goes along with the next frame.
/// If none comes, it is committed alone, just before the vblank, when a frame would be too late anyway.
class Pipe : os::Pinned {
public:
    struct Listener {
        /// The frame is displayed, and the next should be painted at the given time.
        std::function<void(os::Clock::time_point)> on_flipped;
        /// The pipe has become ready for a frame, without having flipped.
        std::function<void()> on_ready;
        /// The card has refused the cursor or the colours, and the pipe will say so when it is given them again.
        std::function<void()> on_refusal;
    };

    struct Flip {
        std::uint32_t framebuffer;
        const render::Region& damage;
        /// The frame is shown only once this is signalled. It may be empty.
        os::Fd fence;
        dix::FlipWishes wishes;
    };

    Pipe(os::EventLoop& loop, std::chrono::nanoseconds period, CursorForecast& forecast, Listener listener);

    /// Starts to use the CRTC, whose mode has just been set.
    void start();
    /// Leaves the card alone until start(). The kernel would make any call wait for a mode set.
    void hold();
    /// Works like hold(), and forgets the commit that is under way.
    void stop();
    /// Stops, and leaves no cursor, colours or variable refresh behind for the card's next user.
    void release();

    const std::optional<Crtc>& crtc() const { return crtc_; }
    /// The pipe must be held, as a new one is.
    void set_crtc(const Crtc& crtc) { crtc_ = crtc; }
    bool is_held() const { return is_held_; }
    bool is_ready() const { return !is_held_ && under_way_ == Commit::none; }

    /// Returns zero, or the errno. The pipe must be ready.
    int flip(const Flip& flip);
    /// Handles the card's event for the commit that is under way.
    void finish_commit();
    /// Works like HardwareCursor::show().
    bool show_cursor(const std::shared_ptr<const dix::CursorImage>& image, render::Point pointer,
                     const render::Box& view);
    /// Gives the card the corrections that it can make, and returns the others. The pipe must not be held.
    Colours set_colours(const Colours& colours);

    /// Returns the last vblank, or nothing if the card cannot say.
    std::optional<dix::Refresh> latest_refresh() const;

private:
    enum class Commit { none, update, frame, torn_frame };

    /// Submits a commit with whatever waits for one. Returns zero, or the errno.
    int submit(AtomicCommit& commit, std::uint32_t flags);
    bool colours_take_blame();
    void await_event(Commit kind);
    void schedule_update();
    void update();

    const std::chrono::nanoseconds period_;
    const Listener listener_;
    std::optional<Crtc> crtc_;
    HardwareCursor cursor_;
    /// The card has these, or gets them with the next commit if they are stale.
    Colours colours_;
    bool are_colours_stale_ = false;
    bool are_colours_refused_ = false;
    bool is_refresh_variable_ = false;
    bool is_variable_refresh_refused_ = false;

    bool is_held_ = true;
    Commit under_way_ = Commit::none;
    mutable std::optional<dix::Refresh> last_vblank_;
    os::Clock::time_point last_flip_;
    /// Without vblanks, the latest flip counts as displayed at this time, even if the card takes longer.
    os::Clock::time_point next_steady_refresh_;
    os::Timer timeout_;
    os::Timer update_;
};

} // namespace drivers
