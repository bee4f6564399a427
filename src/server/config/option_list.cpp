#include "src/server/config/option_list.hpp"

#include "os/text.hpp"
#include "src/server/config/files.hpp"

#include <fmt/core.h>

namespace server::config {

std::string Option::describe() const
{
    return fmt::format("{}: Option \"{}\"", place, name);
}

void Option::reject(std::string_view expected) const
{
    os::log::warning("{} is ignored: expected {}, not \"{}\"", describe(), expected, value.value_or(""));
}

void OptionList::add(const Section& section)
{
    for (const Entry& entry : section.entries)
        if (entry.is("Option"))
            add({entry.string(0), entry.arguments.size() > 1 ? std::optional{entry.string(1)} : std::nullopt,
                 entry.place});
}

const Option* OptionList::take(std::string_view name)
{
    const Option* last = nullptr;
    for (Option& option : options_) {
        if (same_name(option.name, name)) {
            option.is_used = true;
            last = &option;
        }
    }
    return last;
}

std::optional<bool> OptionList::boolean(std::string_view name)
{
    const Option* plain = take(name);
    const Option* negated = take(fmt::format("No{}", name));
    const Option* option = !plain || (negated && negated > plain) ? negated : plain;
    if (!option)
        return std::nullopt;
    const auto value = option->value.value_or("").empty() ? true : to_boolean(*option->value);
    if (!value)
        option->reject("on or off");
    return value ? std::optional{*value != (option == negated)} : std::nullopt;
}

std::optional<std::string> OptionList::string(std::string_view name)
{
    const Option* option = take(name);
    return option ? std::optional{option->value.value_or("")} : std::nullopt;
}

std::optional<std::vector<double>> OptionList::numbers(std::string_view name, std::size_t count, double least,
                                                       double most)
{
    const Option* option = take(name);
    if (!option)
        return std::nullopt;
    // Pressure curves are written x/y, and ratios w:h.
    const auto words = pieces(option->value.value_or(""), " \t/:");
    std::vector<double> values;
    for (const std::string& word : words)
        if (const auto value = to_real(word); value && *value >= least && *value <= most)
            values.push_back(*value);
    if (!values.empty() && values.size() == words.size() && (count == 0 || values.size() == count))
        return values;
    const std::string amount = count == 0 ? "numbers" : count == 1 ? "a number" : fmt::format("{} numbers", count);
    option->reject(fmt::format("{} from {} to {}", amount, least, most));
    return std::nullopt;
}

std::optional<std::size_t> OptionList::choice(std::string_view name, std::string_view choices)
{
    const Option* option = take(name);
    if (!option)
        return std::nullopt;
    const auto words = pieces(choices, " ");
    const auto found = std::ranges::find(words, folded(option->value.value_or("")));
    if (found != words.end())
        return found - words.begin();
    option->reject(fmt::format("one of {}", os::joined(words, ", ")));
    return std::nullopt;
}

void OptionList::report_unused() const
{
    for (const Option& option : options_)
        if (!option.is_used)
            report_ignored(option.place, fmt::format("Option \"{}\"", option.name));
}

void report_ignored(const std::string& place, std::string_view what, std::string_view reason)
{
    os::log::at(level_for(place), "{}: {} is ignored: {}", place, what, reason);
}

} // namespace server::config
