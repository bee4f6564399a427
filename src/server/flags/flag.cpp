#include "src/server/flags/flag.hpp"

#include "os/text.hpp"

#include <numeric>

#include <fmt/core.h>

namespace server::flags {
namespace {

/// How many letters must be added, dropped or changed. Case does not count.
std::size_t edit_distance(std::string_view a, std::string_view b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const unsigned char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t changed =
                diagonal + (std::tolower(letter) != std::tolower(static_cast<unsigned char>(b[i - 1])));
            diagonal = std::exchange(row[i], std::min({changed, row[i] + 1, row[i - 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

std::size_t Flag::most_values() const
{
    if (values.find("...") != std::string_view::npos)
        return std::numeric_limits<std::size_t>::max();
    return values.empty() ? 0 : 1 + std::ranges::count(values, ' ');
}

std::size_t Flag::least_values() const
{
    const std::size_t bracket = values.find('[');
    return bracket == std::string_view::npos ? most_values() : std::ranges::count(values.substr(0, bracket), ' ');
}

std::vector<Group> all_groups()
{
    return {screen_flags(),   client_flags(),      capture_flags(),    remote_flags(), report_flags(),
            keyboard_flags(), console_flags(),     gpu_flags(),        xdmcp_flags(),  extension_flags(),
            limit_flags(),    unused_xorg_flags(), unused_xvfb_flags()};
}

const Flag* find(std::string_view name)
{
    for (const Group& group : all_groups())
        if (const auto flag = std::ranges::find(group.flags, name, &Flag::name); flag != group.flags.end())
            return &*flag;
    return nullptr;
}

const Flag* nearest(std::string_view word)
{
    const Flag* best = nullptr;
    // Any short word is near some short flag.
    std::size_t too_far = std::min<std::size_t>(word.size() / 3, 3) + 1;
    for (const Group& group : all_groups()) {
        for (const Flag& flag : group.flags) {
            if (const std::size_t distance = edit_distance(word, flag.name); distance < too_far) {
                too_far = distance;
                best = &flag;
            }
        }
    }
    return best;
}

std::string help_text()
{
    std::string text = "usage: Xebec [:DISPLAY] [vtN] [FLAG...] [-- COMMAND [ARG...]]\n";
    for (const Group& group : all_groups()) {
        text += fmt::format("\n{}:\n", group.title);
        for (const Flag& flag : group.flags)
            text += fmt::format("  {:24}  {}\n", fmt::format("{} {}", flag.name, flag.values), flag.help);
    }
    return text +
           "\nWith a command, the server takes a free display, runs the command on it, and exits with its status.\n";
}

int number(std::string_view text, int least, int most)
{
    const auto value = os::to_integer(text);
    if (!value || *value < least || *value > most)
        throw Expected{fmt::format("a number from {} to {}", least, most)};
    return *value;
}

std::string not_empty(std::string_view text)
{
    if (text.empty())
        throw Expected{"a name that is not empty"};
    return std::string{text};
}

std::vector<std::string> split(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    for (const auto part : std::views::split(text, separator))
        parts.emplace_back(part.begin(), part.end());
    return parts;
}

} // namespace server::flags
