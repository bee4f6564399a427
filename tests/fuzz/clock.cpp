#include "tests/fuzz/clock.hpp"

#include <ctime>

#include <sys/syscall.h>
#include <unistd.h>

namespace fuzz {
namespace {

constexpr std::chrono::hours start_of_time{1};

/// A thread that spins on the clock does not move that of the others.
thread_local std::chrono::nanoseconds simulated_time = start_of_time;
std::chrono::nanoseconds coarse_tick;

} // namespace

void restart_clock(std::chrono::milliseconds piece_of_work)
{
    coarse_tick = piece_of_work;
    simulated_time = start_of_time;
}

void advance_clock(std::chrono::nanoseconds duration)
{
    simulated_time += duration;
}

} // namespace fuzz

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept
{
    using namespace std::chrono_literals;
    if (clock != CLOCK_MONOTONIC && clock != CLOCK_MONOTONIC_COARSE)
        return static_cast<int>(::syscall(SYS_clock_gettime, clock, time));
    fuzz::simulated_time += clock == CLOCK_MONOTONIC_COARSE ? fuzz::coarse_tick : 1us;
    *time = {.tv_sec = fuzz::simulated_time / 1s, .tv_nsec = (fuzz::simulated_time % 1s).count()};
    return 0;
}
