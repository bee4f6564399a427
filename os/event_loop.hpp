#pragma once

#include "os/fd.hpp"
#include "os/handle.hpp"

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

namespace os {

using Clock = std::chrono::steady_clock;

class Timer;

/// Says what a descriptor is, or should be, ready for. A hang-up or an error counts as all three.
struct Readiness {
    bool read = false;
    bool write = false;
    /// The peer will send no more. It can be watched for without reading.
    bool hang_up = false;

    bool operator==(const Readiness&) const = default;
};

/// Waits for descriptors and timers, and calls their Watches and Timers. It must outlive them.
/// A callback may destroy any Watch or Timer, its own included. One that runs out of memory is logged and abandoned.
class EventLoop : Pinned {
public:
    enum class Wait {
        until_something_happens,
        /// Waits as above, but may busy-wait first, because something is likely to happen within microseconds.
        expectantly,
        not_at_all
    };

    EventLoop();

    void run_once(Wait wait = Wait::until_something_happens);

private:
    friend class Watch;
    friend class Timer;
    using Deadlines = std::multimap<Clock::time_point, Timer*>;

    int timeout_ms() const;
    /// Returns whether `poll` found something while the loop busy-waited.
    bool linger(const auto& poll);
    void note_wait(bool was_short);
    void fire_timers();

    Fd epoll_;
    std::uint64_t next_token_ = 0;
    std::unordered_map<std::uint64_t, std::shared_ptr<std::function<void(Readiness)>>> callbacks_;
    Deadlines deadlines_;
    /// The loop skips lingering this many more times. The next fruitless linger sets the count to `penalty_`.
    int abstentions_;
    int penalty_ = 0;
    int short_waits_ = 0;
};

/// Calls back while a descriptor is ready; at first, ready for reading. Destroy it before closing the descriptor.
class Watch : Pinned {
public:
    Watch(EventLoop& loop, int descriptor, std::function<void(Readiness)> callback);
    ~Watch();

    /// With no interest at all, even a hang-up goes unreported.
    void set_interest(Readiness interest);

private:
    EventLoop& loop_;
    int descriptor_;
    std::uint64_t token_;
    Readiness interest_;
};

/// Calls back once, some time after each start().
class Timer : Pinned {
public:
    Timer(EventLoop& loop, std::function<void()> callback);
    ~Timer() { stop(); }

    /// Neither start() nor stop() allocates, so both are safe where nothing may fail.
    void start(Clock::duration delay);
    void stop();
    bool running() const { return deadline_.has_value(); }

private:
    friend class EventLoop;

    EventLoop& loop_;
    std::shared_ptr<std::function<void()>> callback_;
    /// While it is stopped, the timer keeps its entry for the loop's deadlines here.
    EventLoop::Deadlines::node_type entry_;
    std::optional<EventLoop::Deadlines::iterator> deadline_;
};

} // namespace os
