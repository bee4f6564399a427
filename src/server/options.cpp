#include "src/server/options.hpp"

#include "dix/screen/visual.hpp"
#include "src/server/extension_list.hpp"

#include <charconv>

#include <fmt/core.h>

namespace server {
namespace {

using Values = std::span<const char* const>;

constexpr int most_screens = 16;
constexpr int longest_screen_side = 32767;
constexpr int last_vt = 63;

struct Flag {
    std::string_view name;
    /// One word for each value that follows the flag.
    std::string_view values;
    std::string_view help;
    void (*apply)(Options& options, Values values);
};

/// Thrown with what was expected; the parser adds the flag and what it got.
class Expected : public std::runtime_error {
    using runtime_error::runtime_error;
};

std::optional<int> to_number(std::string_view text)
{
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional{value} : std::nullopt;
}

int number(std::string_view text, int least, int most)
{
    const auto value = to_number(text);
    if (!value || *value < least || *value > most)
        throw Expected{fmt::format("a number from {} to {}", least, most)};
    return *value;
}

std::vector<std::string> split(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    for (const auto part : std::views::split(text, separator))
        parts.emplace_back(part.begin(), part.end());
    return parts;
}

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
        screen.depth = to_number(parts[2].substr(0, parts[2].find('+'))).value_or(0);
    if (std::ranges::count(dix::screen_depths, screen.depth) == 0)
        throw Expected{"a depth of 8, 15, 16, 24 or 30"};
}

void set_backend(Options& options, Values values)
{
    const std::string_view name = values[0];
    if (name != "drm" && name != "headless")
        throw Expected{"drm or headless"};
    options.backend = name == "drm" ? BackendKind::drm : BackendKind::headless;
}

template <bool Listen>
void set_transport(Options& options, Values values)
{
    const std::string_view name = values[0];
    os::Transports& transports = options.transports;
    if (name == "tcp")
        transports.ipv4 = transports.ipv6 = Listen;
    else if (name == "inet")
        transports.ipv4 = Listen;
    else if (name == "inet6")
        transports.ipv6 = Listen;
    else if (name == "unix")
        transports.path = Listen;
    else if (name == "local")
        transports.abstract = Listen;
    else
        throw Expected{"tcp, inet, inet6, unix or local"};
}

template <bool Enable>
void set_extension(Options& options, Values values)
{
    std::erase_if(options.disabled_extensions,
                  [&](const std::string& name) { return same_extension(name, values[0]); });
    if (!Enable)
        options.disabled_extensions.emplace_back(values[0]);
}

std::string help_text();

// clang-format off
constexpr Flag flags[] = {
    {"-backend", "NAME", "drm (a monitor, on a virtual terminal) or headless (memory)", set_backend},
    {"-screen", "N WxHxD", "size and depth of headless screen N (1280x1024x24)", set_screen},
    {"-device", "PATH", "the DRM card (the seat's boot card)", [](Options& o, Values v) { o.device = v[0]; }},
    {"-seat", "NAME", "the seat whose card and input devices to use (seat0)", [](Options& o, Values v) { o.seat = v[0]; }},
    {"-dpi", "N", "dots per inch to report (100)", [](Options& o, Values v) { o.core.dots_per_inch = number(v[0], 1, 9999); }},
    {"-cc", "N", "visual class of the root window, 0 to 5",
     [](Options& o, Values v) { o.core.root_visual_class = static_cast<x::VisualClass>(number(v[0], 0, 5)); }},
    {"-br", "", "black root window (the default)", [](Options& o, Values) { o.core.root_background = dix::RootBackground::black; }},
    {"-wr", "", "white root window", [](Options& o, Values) { o.core.root_background = dix::RootBackground::white; }},
    {"+bs", "", "keep backing store (the default)", [](Options& o, Values) { o.core.backing_store = true; }},
    {"-bs", "", "keep no backing store", [](Options& o, Values) { o.core.backing_store = false; }},
    {"-s", "MINUTES", "idle time before the screen blanks; 0 for never (10)",
     [](Options& o, Values v) { o.core.saver.timeout = std::chrono::minutes{number(v[0], 0, 546)}; }},
    {"-fp", "PATH", "font path, separated by commas", [](Options& o, Values v) { o.core.font_path = split(v[0], ','); }},

    {"-displayfd", "FD", "take a free display, and write its number to FD when ready",
     [](Options& o, Values v) { o.display_fd = number(v[0], 0, std::numeric_limits<int>::max()); }},
    {"-auth", "FILE", "admit clients that have a cookie from FILE", [](Options& o, Values v) { o.core.access.authority_file = v[0]; }},
    {"-ac", "", "admit everyone", [](Options& o, Values) { o.core.access.disabled = true; }},
    {"-listen", "TRANSPORT", "tcp, inet, inet6, unix (socket file) or local (abstract socket)", set_transport<true>},
    {"-nolisten", "TRANSPORT", "the reverse; only unix and local are on by default", set_transport<false>},
    {"-loopback", "", "with TCP, listen on the loopback addresses only", [](Options& o, Values) { o.transports.loopback_only = true; }},
    {"-nolock", "", "make no lock file", [](Options& o, Values) { o.transports.lock_file = false; }},
    {"-reset", "", "reset when the last client leaves (the default)", [](Options& o, Values) { o.when_deserted = WhenDeserted::reset; }},
    {"-noreset", "", "carry on instead", [](Options& o, Values) { o.when_deserted = WhenDeserted::carry_on; }},
    {"-terminate", "", "exit instead", [](Options& o, Values) { o.when_deserted = WhenDeserted::terminate; }},
    {"-extension", "NAME", "turn an extension off", set_extension<false>},
    {"+extension", "NAME", "turn it on again", set_extension<true>},

    {"-xkbrules", "NAME", "keyboard rules", [](Options& o, Values v) { o.input.xkb_rules = v[0]; }},
    {"-xkbmodel", "NAME", "keyboard model", [](Options& o, Values v) { o.input.xkb_model = v[0]; }},
    {"-xkblayout", "NAMES", "keyboard layouts (the system's setting)", [](Options& o, Values v) { o.input.xkb_layout = v[0]; }},
    {"-xkbvariant", "NAMES", "their variants", [](Options& o, Values v) { o.input.xkb_variant = v[0]; }},
    {"-xkboptions", "NAMES", "keyboard options", [](Options& o, Values v) { o.input.xkb_options = v[0]; }},
    {"r", "", "auto-repeat on (the default)", [](Options& o, Values) { o.input.auto_repeat = true; }},
    {"-r", "", "auto-repeat off", [](Options& o, Values) { o.input.auto_repeat = false; }},
    {"-ardelay", "MS", "time before a key repeats (660)",
     [](Options& o, Values v) { o.input.repeat_delay = std::chrono::milliseconds{number(v[0], 1, 65535)}; }},
    {"-arinterval", "MS", "time between repeats (40)",
     [](Options& o, Values v) { o.input.repeat_interval = std::chrono::milliseconds{number(v[0], 1, 65535)}; }},

    {"-verbose", "", "also log each X error", [](Options& o, Values) { o.verbose = true; }},
    {"-version", "", "print the version", [](Options& o, Values) { o.answer = "Xebec " XEBEC_VERSION "\n"; }},
    {"-help", "", "print this", [](Options& o, Values) { o.answer = help_text(); }},
};
// clang-format on

std::string help_text()
{
    std::string text = "usage: Xebec [:DISPLAY] [vtN] [FLAG...] [-- COMMAND [ARG...]]\n\n";
    for (const Flag& flag : flags)
        text += fmt::format("  {:22}{}\n", fmt::format("{} {}", flag.name, flag.values), flag.help);
    return text +
           "\nWith a command, the server takes a free display, runs the command on it, and exits with its status.\n";
}

/// Applies the first argument, and returns how many it used.
std::size_t parse_one(Options& options, Values arguments)
{
    const std::string_view word = arguments[0];
    const std::string_view name = word == "--help" || word == "--version" ? word.substr(1) : word;
    const auto* flag = std::ranges::find(flags, name, &Flag::name);
    const bool known = flag != std::end(flags);
    const std::size_t count = !known || flag->values.empty() ? 0 : 1 + std::ranges::count(flag->values, ' ');
    if (arguments.size() <= count)
        throw UsageError{fmt::format("{} needs {}", word, flag->values)};
    try {
        if (known)
            flag->apply(options, arguments.subspan(1, count));
        else if (word.starts_with(':'))
            options.display = number(word.substr(1), 0, os::DisplaySockets::largest_number);
        else if (word.starts_with("vt"))
            options.vt = number(word.substr(2), 1, last_vt);
        else
            throw UsageError{fmt::format("unknown flag {} (Xebec -help lists the flags)", word)};
    } catch (const Expected& expected) {
        std::string given{word};
        for (const char* value : arguments.subspan(1, count))
            given += fmt::format(" {}", value);
        throw UsageError{fmt::format("{}: expected {}", given, expected.what())};
    }
    return 1 + count;
}

} // namespace

Options parse_options(std::span<const char* const> arguments)
{
    Options options;
    while (!arguments.empty() && arguments[0] != std::string_view{"--"})
        arguments = arguments.subspan(parse_one(options, arguments));
    if (arguments.size() == 1)
        throw UsageError{"-- needs a command after it"};
    if (!arguments.empty())
        options.command.assign(arguments.begin() + 1, arguments.end());
    return options;
}

} // namespace server
