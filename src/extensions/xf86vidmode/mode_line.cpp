#include "src/extensions/xf86vidmode/mode_line.hpp"

#include <fmt/core.h>

namespace extensions::vidmode {

ModeLine::ModeLine(std::uint32_t clock, const x::xf86vidmode::OldTimings& given)
    : ModeLine{clock,
               x::xf86vidmode::Timings{given.hdisplay, given.hsyncstart, given.hsyncend, given.htotal, 0,
                                       given.vdisplay, given.vsyncstart, given.vsyncend, given.vtotal, given.flags}}
{}

ModeLine::ModeLine(const dix::VideoMode& mode)
{
    constexpr std::uint64_t usual_rate = 60;
    const auto completed = [](int shown, const dix::VideoMode::Timing& timing) {
        const int least = std::max(shown, 1);
        return timing.total != 0 ? timing : dix::VideoMode::Timing{least, least, least};
    };
    const auto across = completed(mode.size.width, mode.horizontal);
    const auto down = completed(mode.size.height, mode.vertical);
    const std::uint64_t hertz = mode.dot_clock != 0 ? mode.dot_clock : usual_rate * across.total * down.total;
    kilohertz = (hertz + 500) / 1000;
    timings = {mode.size.width,  across.sync_start, across.sync_end, across.total, mode.skew,
               mode.size.height, down.sync_start,   down.sync_end,   down.total,   mode.flags};
}

x::xf86vidmode::OldTimings ModeLine::old_timings() const
{
    const auto& t = timings;
    return {t.hdisplay, t.hsyncstart, t.hsyncend, t.htotal, t.vdisplay, t.vsyncstart, t.vsyncend, t.vtotal, t.flags};
}

dix::VideoMode ModeLine::video_mode() const
{
    const auto& t = timings;
    return {
        fmt::format("{}x{}", t.hdisplay, t.vdisplay), size(),  kilohertz * 1000, {t.hsyncstart, t.hsyncend, t.htotal},
        {t.vsyncstart, t.vsyncend, t.vtotal},         t.hskew, t.flags};
}

bool ModeLine::is_in_order() const
{
    const auto& t = timings;
    return std::ranges::is_sorted(std::array{1, t.hdisplay, t.hsyncstart, t.hsyncend, t.htotal}) &&
           std::ranges::is_sorted(std::array{1, t.vdisplay, t.vsyncstart, t.vsyncend, t.vtotal});
}

} // namespace extensions::vidmode
