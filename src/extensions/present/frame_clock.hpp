#pragma once

#include "dix/window/window.hpp"

namespace extensions::present {

/// Counts a window's frames: those of the monitor that shows most of it, or else 60 in a second. The count goes on
/// without a jump from one monitor to another. A timer runs only while something waits.
class FrameClock : os::Pinned {
public:
    struct Frame {
        /// These are the frame's number, and when it began, in microseconds of the monotonic clock.
        std::uint64_t msc;
        std::uint64_t ust;
    };

    FrameClock(const dix::Window& window, std::function<void()> wake);

    /// Asks the display for the current frame. first_from() and wake_at() go by that answer.
    Frame current();
    /// Returns the number of the first frame that begins at or after a time, or of the current one.
    std::uint64_t first_from(std::uint64_t ust) const;
    /// Calls `wake` once, when that frame should have begun, or sooner if it is far off. It replaces any earlier call.
    void wake_at(std::uint64_t msc);
    void stop() { timer_.stop(); }

private:
    dix::Refresh read() const;

    const dix::Window& window_;
    dix::Refresh refresh_;
    std::uint64_t msc_;
    os::Timer timer_;
};

} // namespace extensions::present
