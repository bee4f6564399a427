#include "src/server/flags/flag.hpp"

#include <charconv>

#include <fmt/core.h>

namespace server::flags {

std::size_t Flag::most_values() const
{
    return values.empty() ? 0 : 1 + std::ranges::count(values, ' ');
}

std::size_t Flag::least_values() const
{
    const std::size_t bracket = values.find('[');
    return bracket == std::string_view::npos ? most_values() : std::ranges::count(values.substr(0, bracket), ' ');
}

std::vector<Group> all_groups()
{
    return {screen_flags(), client_flags(), keyboard_flags(),   console_flags(),
            xdmcp_flags(),  report_flags(), unused_xorg_flags()};
}

const Flag* find(std::string_view name)
{
    for (const Group& group : all_groups())
        if (const auto flag = std::ranges::find(group.flags, name, &Flag::name); flag != group.flags.end())
            return &*flag;
    return nullptr;
}

std::string help_text()
{
    std::string text = "usage: Xebec [:DISPLAY] [vtN] [FLAG...] [-- COMMAND [ARG...]]\n";
    for (const Group& group : all_groups()) {
        text += fmt::format("\n{}:\n", group.title);
        for (const Flag& flag : group.flags)
            text += fmt::format("  {:24} {}\n", fmt::format("{} {}", flag.name, flag.values), flag.help);
    }
    return text +
           "\nWith a command, the server takes a free display, runs the command on it, and exits with its status.\n";
}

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

} // namespace server::flags
