#include "src/server/flags/xvfb_forms.hpp"

#include "dix/screen/visual.hpp"
#include "os/text.hpp"

#include <fmt/core.h>

namespace server::flags {
namespace {

constexpr int longest_screen_side = 32767;

bool take_letter(std::string_view& text, char letter)
{
    const bool is_there = text.starts_with(letter);
    text.remove_prefix(is_there ? 1 : 0);
    return is_there;
}

int value_of(std::string_view text)
{
    return take_number(text).value_or(0);
}

/// Returns `value`, with a note unless that is what `text` plainly says.
int read_as(Options& options, std::string_view text, int value)
{
    if (os::to_integer(text) != value)
        options.notes.push_back(fmt::format("is read with {} for \"{}\"", value, text));
    return value;
}

} // namespace

std::optional<int> take_number(std::string_view& text)
{
    std::string_view rest = text.substr(std::min(text.find_first_not_of(" \t\n\r"), text.size()));
    const bool is_negative = !take_letter(rest, '+') && take_letter(rest, '-');
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    if (digits.empty())
        return std::nullopt;
    text = rest.substr(digits.size());
    const int magnitude = os::to_integer(digits).value_or(std::numeric_limits<int>::max());
    return is_negative ? -magnitude : magnitude;
}

int loose_number(Options& options, std::string_view text)
{
    return read_as(options, text, value_of(text));
}

int clamped_number(Options& options, std::string_view text, int least, int most)
{
    return read_as(options, text, std::clamp(value_of(text), least, most));
}

std::optional<int> number_if_within(Options& options, std::string_view text, int least, int most)
{
    if (const int value = value_of(text); value >= least && value <= most)
        return read_as(options, text, value);
    options.notes.push_back(fmt::format("is ignored: expected a number from {} to {}", least, most));
    return std::nullopt;
}

int number_within(Options& options, std::string_view text, int least, int most)
{
    return number(std::to_string(loose_number(options, text)), least, most);
}

std::string_view starting_with_number(std::string_view text)
{
    if (std::string_view rest = text; !take_number(rest))
        throw Expected{"a number"};
    return text;
}

int display_number(Options& options, std::string_view text)
{
    const std::string_view display = text.substr(0, text.find('.'));
    const int value = number(display, 0, os::DisplaySockets::largest_number);
    if (display.size() < text.size()) {
        number(text.substr(display.size() + 1), 0, 99);
        options.notes.push_back(fmt::format("is read as :{}; only clients name a screen", value));
    }
    return value;
}

void read_screen_format(Options& options, std::string_view text, drivers::ScreenFormat& screen)
{
    const auto width = take_number(text);
    const auto height = take_letter(text, 'x') ? take_number(text) : std::nullopt;
    if (!width || !height || (!text.empty() && !text.starts_with('x')))
        throw Expected{"WIDTHxHEIGHTxDEPTH, such as 1280x1024x24"};
    const auto side = [](int length) { return number(std::to_string(length), 1, longest_screen_side); };
    screen.size = {side(*width), side(*height)};
    if (take_letter(text, 'x'))
        screen.depth = take_number(text).value_or(0);
    if (std::ranges::count(dix::screen_depths, screen.depth) == 0)
        throw Expected{"a depth of 8, 15, 16, 24 or 30"};
    // Xvfb's manual writes "24+32" for a depth and its bits per pixel.
    if (!text.empty() && !text.starts_with('+'))
        options.notes.push_back(fmt::format("is read without the \"{}\" after the depth", text));
}

bool may_lack_value(const Flag& flag)
{
    // Xvfb also starts after a bare -auth, and then admits every local user to a server that was meant to be closed.
    constexpr std::string_view names[] = {"+extension",
                                          "-a",
                                          "-ardelay",
                                          "-arinterval",
                                          "-audit",
                                          "-cc",
                                          "-displayfd",
                                          "-dpi",
                                          "-extension",
                                          "-f",
                                          "-fakescreenfps",
                                          "-fp",
                                          "-ld",
                                          "-lf",
                                          "-listen",
                                          "-ls",
                                          "-maxbigreqsize",
                                          "-maxclients",
                                          "-nolisten",
                                          "-p",
                                          "-s",
                                          "-schedInterval",
                                          "-schedMax",
                                          "-t",
                                          "-xkbdir",
                                          "c"};
    return std::ranges::count(names, flag.name) > 0;
}

} // namespace server::flags
