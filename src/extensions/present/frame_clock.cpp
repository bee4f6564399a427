#include "src/extensions/present/frame_clock.hpp"

#include "dix/server.hpp"

#include <cmath>

namespace extensions::present {
namespace {

using std::chrono::microseconds;

constexpr microseconds period_without_monitor{16'667};
/// A frame's number need not fit in the clock's range, so long waits are made in steps.
constexpr std::uint64_t longest_wait_in_frames = 1 << 20;
/// How soon to look again for a frame that is late.
constexpr microseconds shortest_wait{500};

std::uint64_t ust_of(os::Clock::time_point time)
{
    return std::chrono::floor<microseconds>(time.time_since_epoch()).count();
}

} // namespace

FrameClock::FrameClock(const dix::Window& window, std::function<void()> wake)
    : window_{window}, refresh_{read()}, msc_{refresh_.count}, timer_{window.server().loop, std::move(wake)}
{}

dix::Refresh FrameClock::read() const
{
    return window_.screen()
        .display()
        .latest_refresh(window_.bounds() + window_.origin())
        .value_or(dix::Refresh::at_steady_rate(period_without_monitor));
}

FrameClock::Frame FrameClock::current()
{
    const dix::Refresh latest = read();
    if (latest.counter == refresh_.counter && latest.count >= refresh_.count)
        msc_ += latest.count - refresh_.count;
    else
        msc_ += std::max<std::int64_t>((latest.time - refresh_.time + latest.period / 2) / latest.period, 0);
    refresh_ = latest;
    return {msc_, ust_of(refresh_.time)};
}

std::uint64_t FrameClock::first_from(std::uint64_t ust) const
{
    const std::uint64_t ahead = ust - std::min(ust, ust_of(refresh_.time));
    const long double frames = std::ceil(1000.0L * ahead / refresh_.period.count());
    return msc_ + static_cast<std::uint64_t>(frames);
}

void FrameClock::wake_at(std::uint64_t msc)
{
    if (msc <= msc_)
        return timer_.start({});
    auto frames = static_cast<std::int64_t>(std::min(msc - msc_, longest_wait_in_frames));
    // A monitor's clock is not quite what its mode says, so the last of a long wait is worked out afresh.
    frames -= frames / 16;
    timer_.start(
        std::max<os::Clock::duration>(refresh_.time + frames * refresh_.period - os::Clock::now(), shortest_wait));
}

} // namespace extensions::present
