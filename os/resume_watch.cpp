#include "os/resume_watch.hpp"

#include <limits>

#include <sys/timerfd.h>
#include <unistd.h>

namespace os {
namespace {

/// Only one of these two clocks runs on while the machine sleeps.
Clock::duration total_time_asleep()
{
    timespec since_boot{};
    ::clock_gettime(CLOCK_BOOTTIME, &since_boot);
    return std::chrono::seconds{since_boot.tv_sec} + std::chrono::nanoseconds{since_boot.tv_nsec} -
           Clock::now().time_since_epoch();
}

} // namespace

ResumeWatch::ResumeWatch(EventLoop& loop, std::function<void()> callback)
    : timer_{checked(::timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK), "cannot make a timerfd")},
      time_asleep_{total_time_asleep()},
      watch_{loop, timer_.get(), [this, callback = std::move(callback)](Readiness) {
                 constexpr std::chrono::milliseconds shortest_sleep{100};
                 std::uint64_t expirations = 0;
                 std::ignore = ::read(timer_.get(), &expirations, sizeof expirations);
                 arm();
                 const Clock::duration before = std::exchange(time_asleep_, total_time_asleep());
                 if (time_asleep_ - before > shortest_sleep)
                     callback();
             }}
{
    arm();
}

/// The timer never expires. The kernel cancels it when the wall clock jumps, as that does after a sleep.
void ResumeWatch::arm() const
{
    const itimerspec never{.it_value = {std::numeric_limits<time_t>::max()}};
    ::timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, nullptr);
}

} // namespace os
