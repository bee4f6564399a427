#pragma once

#include "dix/protocol/xproto.hpp"
#include "os/event_loop.hpp"

namespace dix {

/// Holds server time in milliseconds. Unlike the timestamps that clients see, it does not wrap.
class Time {
public:
    Time() = default;

    static Time now() { return at(os::Clock::now()); }
    static Time at(os::Clock::time_point moment)
    {
        return Time{std::chrono::floor<std::chrono::milliseconds>(moment.time_since_epoch()).count()};
    }

    /// Converts a client's timestamp. Half of all timestamps are taken to lie before now, and half after. Zero is
    /// CurrentTime.
    static Time from_client(std::uint32_t timestamp)
    {
        const Time current = now();
        if (timestamp == x::time::current_time)
            return current;
        return Time{current.milliseconds_ + static_cast<std::int32_t>(timestamp - current.timestamp())};
    }

    std::uint32_t timestamp() const { return static_cast<std::uint32_t>(milliseconds_); }

    /// Returns whether the time is from `last_change` to now. By this test the protocol ignores stale and future
    /// requests.
    bool is_between_now_and(Time last_change) const { return last_change <= *this && *this <= now(); }

    auto operator<=>(const Time&) const = default;

private:
    explicit Time(std::int64_t milliseconds) : milliseconds_{milliseconds} {}

    std::int64_t milliseconds_ = std::numeric_limits<std::int64_t>::min();
};

} // namespace dix
