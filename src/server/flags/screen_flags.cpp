#include "dix/screen/visual.hpp"
#include "os/text.hpp"
#include "src/server/flags/xvfb_forms.hpp"

#include <cmath>

namespace server::flags {
namespace {

constexpr int most_screens = 16;
/// The protocol counts the screen saver's times in 16 bits of seconds.
constexpr int most_saver_minutes = 0xffff / 60;

void set_screen(Options& options, Values values)
{
    const auto index = static_cast<std::size_t>(number_within(options, values[0], 0, most_screens - 1));
    options.screens.resize(std::max(options.screens.size(), index + 1));
    read_screen_format(options, values[1], options.screens[index]);
}

void set_geometry(Options& options, Values values)
{
    constexpr int longest_side = 32767;
    const std::vector<std::string> sides = split(values[0], 'x');
    if (sides.size() != 2)
        throw Expected{"WIDTHxHEIGHT, such as 1280x1024"};
    options.geometry = {number(sides[0], 1, longest_side), number(sides[1], 1, longest_side)};
}

void set_depth(Options& options, Values values)
{
    options.depth = os::to_integer(values[0]);
    if (std::ranges::count(dix::screen_depths, options.depth.value_or(0)) == 0)
        throw Expected{"8, 15, 16, 24 or 30"};
    if (options.depth >= 24)
        options.console.depth = *options.depth;
}

void set_scale(Options& options, Values values)
{
    const std::string_view text = values[0];
    double scale = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), scale);
    if (error != std::errc{} || end != text.end() || std::isnan(scale) || scale < 0.5 || scale > 8)
        throw Expected{"a factor from 0.5 to 8, such as 2 or 1.5"};
    options.scale = scale;
}

void set_dpi(Options& options, Values values)
{
    options.core.dots_per_inch = number_if_within(options, values[0], 1, 32767).value_or(options.core.dots_per_inch);
}

void set_root_class(Options& options, Values values)
{
    if (const auto kind = number_if_within(options, values[0], 0, 5))
        options.core.root_visual_class = static_cast<x::VisualClass>(*kind);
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
        options.core.pixmap_depths.push_back(number_within(options, value, 1, 32));
}

void set_background(Options& options, Values values)
{
    if (!values.empty() && values[0] == std::string_view{"none"})
        options.core.root_background = dix::RootBackground::none;
    else
        options.notes.emplace_back("is ignored: expected none");
}

// clang-format off
constexpr Flag screen_table[] = {
    {"-backend", "NAME", "drm (monitors), headless (memory) or nested (a window on DISPLAY)", set_backend},
    {"-screen", "N WxHxD", "size and depth of headless or nested screen N (1280x1024x24)", set_screen},
    {"-geometry", "WxH", "size of the one headless or nested screen, as on Xvnc", set_geometry},
    {"-depth", "N", "its depth, or the console's: 24 or 30 there (24)", set_depth},
    {"-scale", "FACTOR", "set Xft.dpi and the cursor size, so that programs draw larger", set_scale},
    {"-wm", "COMMAND", "start a window manager, and wait until it manages the screen", [](Options& o, Values v) { o.window_manager = not_empty(v[0]); }},
    {"-dpi", "N", "dots per inch to report (100)", set_dpi},
    {"-cc", "N", "visual class of the root window, 0 to 5", set_root_class},
    {"-br", "", "black root window (the default)", [](Options& o, Values) { o.core.root_background = dix::RootBackground::black; }},
    {"-wr", "", "white root window", [](Options& o, Values) { o.core.root_background = dix::RootBackground::white; }},
    {"-retro", "", "root window with the classic grey weave", [](Options& o, Values) { o.core.root_background = dix::RootBackground::weave; }},
    {"-background", "[none]", "a root window that is never cleared", set_background},
    {"-blackpixel", "N", "the colormap cell for black, at depth 8 (0)", [](Options& o, Values v) { o.core.black_pixel = clamped_number(o, v[0], 0, std::numeric_limits<int>::max()); }},
    {"-whitepixel", "N", "and for white (1)", [](Options& o, Values v) { o.core.white_pixel = clamped_number(o, v[0], 0, std::numeric_limits<int>::max()); }},
    {"-pixdepths", "N [N...]", "further depths for pixmaps", add_pixmap_depths},
    {"-fakescreenfps", "N", "frames a second that a headless screen paces programs to (60)",
     [](Options& o, Values v) { o.frame_rate = number_within(o, v[0], 1, 600); }},
    {"+bs", "", "keep backing store (the default)", [](Options& o, Values) { o.core.backing_store = true; }},
    {"-bs", "", "keep no backing store", [](Options& o, Values) { o.core.backing_store = false; }},
    {"-s", "MINUTES", "idle time before the screen blanks; 0 for never (10)",
     [](Options& o, Values v) { o.core.saver.timeout = std::chrono::minutes{clamped_number(o, v[0], 0, most_saver_minutes)}; }},
    {"-p", "MINUTES", "time between changes of a screen saver's pattern (10)",
     [](Options& o, Values v) { o.core.saver.interval = std::chrono::minutes{clamped_number(o, v[0], 0, most_saver_minutes)}; }},
    {"v", "", "prefer to blank the screen (the default)", [](Options& o, Values) { o.core.saver.prefer_blanking = true; }},
    {"-v", "", "prefer not to", [](Options& o, Values) { o.core.saver.prefer_blanking = false; }},
    {"-fp", "PATH", "font path, separated by commas", [](Options& o, Values v) { o.core.font_path = split(*v[0] ? v[0] : "built-ins", ','); }},
};
// clang-format on

} // namespace

Group screen_flags()
{
    return {"Screens", screen_table};
}

} // namespace server::flags
