#include "src/extensions/present/frame_clock.hpp"

namespace extensions::present {
namespace {

/// A frame's number need not fit in the clock's range, so long waits are made in steps.
constexpr std::uint64_t longest_wait_in_frames = 1 << 20;

} // namespace

FrameClock::Frame FrameClock::current() const
{
    const std::uint64_t msc = os::Clock::now().time_since_epoch() / period_;
    return {msc, msc * period_.count()};
}

std::uint64_t FrameClock::first_from(std::uint64_t ust) const
{
    return ust / period_.count() + (ust % period_.count() != 0 ? 1 : 0);
}

void FrameClock::wake_at(std::uint64_t msc)
{
    const auto frame = static_cast<std::int64_t>(std::min(msc, current().msc + longest_wait_in_frames));
    timer_.start(frame * period_ - os::Clock::now().time_since_epoch());
}

} // namespace extensions::present
