#include "src/server/config/screen_in_memory.hpp"

#include "dix/drawable/pixmap.hpp"
#include "dix/screen/visual.hpp"
#include "src/server/config/option_list.hpp"

#include <charconv>

namespace server::config {
namespace {

constexpr int longest_screen_side = dix::Pixmap::longest_side;

bool fits_into(render::Size size, render::Size room)
{
    return size.width > 0 && size.height > 0 && size.width <= room.width && size.height <= room.height;
}

/// Returns the size that a name such as "1600x900" or "1600x900_60.00" begins with, or an empty size.
render::Size size_in_name(std::string_view name)
{
    render::Size size;
    const char* end = name.data() + name.size();
    const char* separator = std::from_chars(name.data(), name.data() + name.size(), size.width).ptr;
    if (separator != end && *separator == 'x')
        std::from_chars(separator + 1, end, size.height);
    return size;
}

std::optional<int> read_default_depth(const Section& screen)
{
    const Entry* entry = screen.find("DefaultDepth");
    if (!entry)
        return std::nullopt;
    if (std::ranges::count(dix::screen_depths, entry->number()) > 0)
        return static_cast<int>(entry->number());
    report_ignored(entry->place, entry->keyword, "a screen has depth 8, 15, 16, 24 or 30");
    return std::nullopt;
}

/// Returns the Display subsection for the depth, or else the first that names no depth, or null.
const Section* display_for(const Section& screen, int depth)
{
    const Section* general = nullptr;
    for (const Section& display : screen.subsections) {
        const Entry* entry = display.find("Depth");
        if (entry && entry->number() == depth)
            return &display;
        if (!entry && !general)
            general = &display;
    }
    return general;
}

std::optional<render::Size> read_virtual_size(const Section* display)
{
    const Entry* entry = display ? display->find("Virtual") : nullptr;
    if (!entry)
        return std::nullopt;
    if (std::min(entry->number(0), entry->number(1)) < 1) {
        report_ignored(entry->place, entry->keyword, "a screen needs at least one pixel");
        return std::nullopt;
    }
    const auto side = [&](int index) {
        return static_cast<int>(std::min<double>(entry->number(index), longest_screen_side));
    };
    return render::Size{side(0), side(1)};
}

/// Makes the named mode the one that the screen starts with, if there is such a mode and it fits.
bool start_with_mode(std::string_view name, render::Size room, ConfiguredScreen& configured)
{
    auto& modes = configured.modes;
    const auto defined = std::ranges::find(modes, name, &dix::VideoMode::name);
    const render::Size size = defined == modes.end() ? size_in_name(name) : defined->size;
    if (!fits_into(size, room))
        return false;
    if (defined != modes.end())
        std::rotate(modes.begin(), defined, defined + 1);
    configured.size = size;
    return true;
}

} // namespace

ConfiguredScreen read_screen_in_memory(const Section* screen, std::span<const drivers::MonitorRule> monitors)
{
    constexpr render::Size largest{longest_screen_side, longest_screen_side};
    ConfiguredScreen configured;
    for (const drivers::MonitorRule& monitor : monitors)
        for (const dix::VideoMode& mode : monitor.modes)
            if (fits_into(mode.size, largest) && std::ranges::count(configured.modes, mode) == 0)
                configured.modes.push_back(mode);

    configured.depth = screen ? read_default_depth(*screen) : std::nullopt;
    const Section* display = screen ? display_for(*screen, configured.depth.value_or(24)) : nullptr;
    configured.size = read_virtual_size(display);
    const render::Size room = configured.size.value_or(largest);
    if (const Entry* modes = display ? display->find("Modes") : nullptr) {
        for (const Argument& name : modes->arguments) {
            if (start_with_mode(name.text, room, configured))
                return configured;
            report_ignored(modes->place, fmt::format("the mode \"{}\"", name.text),
                           "it is not defined, or it is larger than the Virtual size");
        }
    }
    for (const drivers::MonitorRule& monitor : monitors)
        if (start_with_mode(monitor.preferred_mode, room, configured))
            break;
    return configured;
}

} // namespace server::config
