#pragma once

#include "os/event_loop.hpp"

namespace extensions::present {

/// Counts frames, 60 in a second. It is worked out from the time, so a timer runs only while something waits.
class FrameClock : os::Pinned {
public:
    struct Frame {
        /// Its number, and when it began, in microseconds of the monotonic clock.
        std::uint64_t msc;
        std::uint64_t ust;
    };

    FrameClock(os::EventLoop& loop, std::function<void()> wake) : timer_{loop, std::move(wake)} {}

    Frame current() const;
    /// The number of the first frame that begins at or after a time.
    std::uint64_t first_from(std::uint64_t ust) const;

    /// Calls `wake` once, when that frame has begun, or sooner if it is far off. It replaces the last such wish.
    void wake_at(std::uint64_t msc);
    void stop() { timer_.stop(); }

private:
    std::chrono::microseconds period_{16'667};
    os::Timer timer_;
};

} // namespace extensions::present
