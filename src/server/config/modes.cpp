#include "src/server/config/modes.hpp"

#include "src/server/config/option_list.hpp"

#include <cmath>

#include <fmt/core.h>

namespace server::config {
namespace {

using dix::VideoMode;

/// In the order of RANDR's bits.
constexpr std::string_view mode_flags[] = {"+hsync",     "-hsync",    "+vsync", "-vsync", "interlace",
                                           "doublescan", "composite", "+csync", "-csync", "hskew"};

/// Returns -1 for a number that no mode can have.
int timing_number(const Entry& entry, std::size_t index)
{
    const double value = entry.number(index);
    return value < 0 || value > 65535 ? -1 : static_cast<int>(value);
}

/// Returns the clock in hertz, or 0 if RANDR cannot express it.
std::uint32_t read_clock(const Entry& entry, std::size_t index)
{
    const double megahertz = entry.number(index);
    return megahertz < 0 || megahertz > 4294 ? 0 : static_cast<std::uint32_t>(std::llround(megahertz * 1e6));
}

void read_timing(const Entry& entry, std::size_t first, int& shown, VideoMode::Timing& timing)
{
    shown = timing_number(entry, first);
    timing = {timing_number(entry, first + 1), timing_number(entry, first + 2), timing_number(entry, first + 3)};
}

void add_mode_flag(const Entry& entry, std::string_view word, VideoMode& mode)
{
    const auto* flag = std::ranges::find(mode_flags, folded(word));
    if (flag == std::end(mode_flags))
        throw SyntaxError{entry.place, fmt::format("{} is not a flag of a mode", word)};
    mode.flags |= 1U << (flag - std::begin(mode_flags));
}

void read_scan_count(const Entry& entry, std::size_t index)
{
    if (entry.number(index) > 1)
        report_ignored(entry.place, "VScan");
}

VideoMode read_mode_line(const Entry& entry)
{
    VideoMode mode{.name = entry.string(0), .dot_clock = read_clock(entry, 1)};
    read_timing(entry, 2, mode.size.width, mode.horizontal);
    read_timing(entry, 6, mode.size.height, mode.vertical);
    for (std::size_t i = 10; i < entry.arguments.size(); ++i) {
        const std::string& word = entry.arguments[i].text;
        if (same_name(word, "VScan")) {
            read_scan_count(entry, ++i);
            continue;
        }
        add_mode_flag(entry, word, mode);
        if (same_name(word, "HSkew"))
            mode.skew = timing_number(entry, ++i);
    }
    return mode;
}

void read_mode_entry(const Entry& entry, VideoMode& mode)
{
    if (entry.is("DotClock")) {
        mode.dot_clock = read_clock(entry, 0);
    } else if (entry.is("HTimings")) {
        read_timing(entry, 0, mode.size.width, mode.horizontal);
    } else if (entry.is("VTimings")) {
        read_timing(entry, 0, mode.size.height, mode.vertical);
    } else if (entry.is("HSkew")) {
        add_mode_flag(entry, "hskew", mode);
        mode.skew = timing_number(entry, 0);
    } else if (entry.is("VScan")) {
        read_scan_count(entry, 0);
    } else if (entry.is("Flags")) {
        for (const Argument& flag : entry.arguments)
            add_mode_flag(entry, flag.text, mode);
    } else {
        throw SyntaxError{entry.place, "expected EndMode before " + entry.keyword};
    }
}

bool is_in_order(int shown, const VideoMode::Timing& timing)
{
    return shown > 0 && shown <= timing.sync_start && timing.sync_start <= timing.sync_end &&
           timing.sync_end <= timing.total;
}

} // namespace

std::vector<VideoMode> read_modes(const Section& section)
{
    std::vector<VideoMode> modes;
    for (auto entry = section.entries.begin(); entry != section.entries.end(); ++entry) {
        const Entry& opening = *entry;
        if (!opening.is("ModeLine") && !opening.is("Mode"))
            continue;
        VideoMode mode = opening.is("ModeLine") ? read_mode_line(opening) : VideoMode{opening.string()};
        if (opening.is("Mode")) {
            for (++entry; entry != section.entries.end() && !entry->is("EndMode"); ++entry)
                read_mode_entry(*entry, mode);
            if (entry == section.entries.end())
                throw SyntaxError{opening.place, "Mode has no EndMode"};
        }
        if (mode.dot_clock > 0 && mode.skew >= 0 && is_in_order(mode.size.width, mode.horizontal) &&
            is_in_order(mode.size.height, mode.vertical))
            modes.push_back(std::move(mode));
        else
            report_ignored(opening.place, fmt::format("the mode \"{}\"", mode.name),
                           "it needs a clock of up to 4294 MHz, and timings of up to 65535 that do not decrease");
    }
    return modes;
}

} // namespace server::config
