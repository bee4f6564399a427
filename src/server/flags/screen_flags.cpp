#include "dix/screen/visual.hpp"
#include "fonts/files/text.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

constexpr int most_screens = 16;
constexpr int longest_screen_side = 32767;

void set_screen(Options& options, Values values)
{
    const auto index = static_cast<std::size_t>(number(values[0], 0, most_screens - 1));
    options.screens.resize(std::max(options.screens.size(), index + 1));
    drivers::ScreenFormat& screen = options.screens[index];
    const auto parts = split(values[1], 'x');
    if (parts.size() < 2 || parts.size() > 3)
        throw Expected{"WIDTHxHEIGHTxDEPTH, such as 1280x1024x24"};
    screen.size = {number(parts[0], 1, longest_screen_side), number(parts[1], 1, longest_screen_side)};
    // Xvfb's manual writes "24+32" for a depth and its bits per pixel.
    if (parts.size() == 3)
        screen.depth = fonts::to_integer(parts[2].substr(0, parts[2].find('+'))).value_or(0);
    if (std::ranges::count(dix::screen_depths, screen.depth) == 0)
        throw Expected{"a depth of 8, 15, 16, 24 or 30"};
}

void set_backend(Options& options, Values values)
{
    const std::string_view name = values[0];
    if (name == "drm")
        options.backend = BackendKind::drm;
    else if (name == "headless")
        options.backend = BackendKind::headless;
    else if (name == "nested")
        options.backend = BackendKind::nested;
    else
        throw Expected{"drm, headless or nested"};
}

void add_pixmap_depths(Options& options, Values values)
{
    for (const char* value : values)
        options.core.pixmap_depths.push_back(number(value, 1, 32));
}

void set_background(Options& options, Values values)
{
    if (values[0] != std::string_view{"none"})
        throw Expected{"none"};
    options.core.root_background = dix::RootBackground::none;
}

// clang-format off
constexpr Flag screen_table[] = {
    {"-backend", "NAME", "drm (monitors), headless (memory) or nested (a window on DISPLAY)", set_backend},
    {"-screen", "N WxHxD", "size and depth of headless or nested screen N (1280x1024x24)", set_screen},
    {"-dpi", "N", "dots per inch to report (100)", [](Options& o, Values v) { o.core.dots_per_inch = number(v[0], 1, 9999); }},
    {"-cc", "N", "visual class of the root window, 0 to 5",
     [](Options& o, Values v) { o.core.root_visual_class = static_cast<x::VisualClass>(number(v[0], 0, 5)); }},
    {"-br", "", "black root window (the default)", [](Options& o, Values) { o.core.root_background = dix::RootBackground::black; }},
    {"-wr", "", "white root window", [](Options& o, Values) { o.core.root_background = dix::RootBackground::white; }},
    {"-retro", "", "root window with the classic grey weave", [](Options& o, Values) { o.core.root_background = dix::RootBackground::weave; }},
    {"-background", "none", "a root window that is never cleared", set_background},
    {"-blackpixel", "N", "the colormap cell for black, at depth 8 (0)", [](Options& o, Values v) { o.core.black_pixel = number(v[0], 0, std::numeric_limits<int>::max()); }},
    {"-whitepixel", "N", "and for white (1)", [](Options& o, Values v) { o.core.white_pixel = number(v[0], 0, std::numeric_limits<int>::max()); }},
    {"-pixdepths", "N [N...]", "further depths for pixmaps", add_pixmap_depths},
    {"-fakescreenfps", "N", "frames a second that a headless screen paces programs to (60)",
     [](Options& o, Values v) { o.frame_rate = number(v[0], 1, 600); }},
    {"+bs", "", "keep backing store (the default)", [](Options& o, Values) { o.core.backing_store = true; }},
    {"-bs", "", "keep no backing store", [](Options& o, Values) { o.core.backing_store = false; }},
    {"-s", "MINUTES", "idle time before the screen blanks; 0 for never (10)",
     [](Options& o, Values v) { o.core.saver.timeout = std::chrono::minutes{number(v[0], 0, 546)}; }},
    {"-p", "MINUTES", "time between changes of a screen saver's pattern (10)",
     [](Options& o, Values v) { o.core.saver.interval = std::chrono::minutes{number(v[0], 0, 546)}; }},
    {"v", "", "prefer to blank the screen (the default)", [](Options& o, Values) { o.core.saver.prefer_blanking = true; }},
    {"-v", "", "prefer not to", [](Options& o, Values) { o.core.saver.prefer_blanking = false; }},
    {"-fp", "PATH", "font path, separated by commas", [](Options& o, Values v) { o.core.font_path = split(v[0], ','); }},
};
// clang-format on

} // namespace

Group screen_flags()
{
    return {"Screens", screen_table};
}

} // namespace server::flags
