#include "src/extensions/sync/clock_counter.hpp"

namespace extensions::sync {
namespace {

using std::chrono::milliseconds;

/// Longer waits are made in steps, because a test value need not fit in the clock's range.
constexpr milliseconds longest_wait = std::chrono::hours{24};

std::int64_t count_of(os::Clock::duration time)
{
    return std::chrono::floor<milliseconds>(time).count();
}

} // namespace

ClockCounter::ClockCounter(x::Id id, os::EventLoop& loop, Reading read)
    : Counter{id, count_of(read())}, read_{std::move(read)}, timer_{loop, [this] {
                                                                        refresh();
                                                                        plan();
                                                                    }}
{}

void ClockCounter::refresh()
{
    if (const std::int64_t now = count_of(read_()); now != value())
        set(now);
}

void ClockCounter::restart(os::Clock::duration reached)
{
    // Triggers must see how far it rose, or they would miss its fall.
    set(count_of(reached));
    set(0);
    plan();
}

void ClockCounter::expect(std::int64_t value)
{
    if (timer_.running() && expected_ <= value)
        return;
    const os::Clock::duration now = read_();
    expected_ = std::min(value, count_of(now + longest_wait));
    timer_.start(milliseconds{expected_} - now);
}

void ClockCounter::plan()
{
    timer_.stop();
    if (const auto next = next_test_value())
        expect(*next);
}

} // namespace extensions::sync
