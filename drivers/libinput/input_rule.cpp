#include "drivers/libinput/input_rule.hpp"

#include <algorithm>

#include <fnmatch.h>

namespace drivers {
namespace {

bool fits_pattern(InputTraits::Text text, const std::string& value, const std::string& pattern)
{
    using enum InputTraits::Text;
    if (text == product || text == vendor)
        return value.find(pattern) != std::string::npos;
    if (text == tag)
        return value == pattern;
    return ::fnmatch(pattern.c_str(), value.c_str(), text == path ? FNM_PATHNAME : 0) == 0;
}

bool has_match(const InputTraits& device, const InputRule::Match& match)
{
    const auto [first, last] = device.texts.equal_range(match.text);
    return std::any_of(first, last, [&](const auto& entry) {
        return std::ranges::any_of(
            match.patterns, [&](const auto& pattern) { return fits_pattern(match.text, entry.second, pattern); });
    });
}

void override_setup(InputSetup& setup, const InputSetup& later)
{
    const auto take = [](auto& target, const auto& value) { target = value ? value : target; };
    take(setup.is_ignored, later.is_ignored);
    take(setup.floats, later.floats);
    take(setup.transform, later.transform);
    if (!later.button_map.empty())
        setup.button_map = later.button_map;
    // A variant belongs to its layout.
    if (const auto layout = later.layout.find("XKBLAYOUT"); layout != later.layout.end() &&
                                                            !setup.layout["XKBLAYOUT"].empty() &&
                                                            setup.layout["XKBLAYOUT"] != layout->second)
        setup.layout.erase("XKBVARIANT");
    for (const auto& [name, value] : later.layout)
        setup.layout[name] = value;
    for (const auto& [name, property] : later.properties)
        setup.properties[name] = property;
}

} // namespace

bool InputRule::matches(const InputTraits& device) const
{
    return std::ranges::all_of(kinds,
                               [&](const auto& kind) { return device.kinds.contains(kind.first) == kind.second; }) &&
           std::ranges::all_of(texts, [&](const Match& match) { return has_match(device, match) == match.is_wanted; });
}

InputSetup setup_for(const InputTraits& device, const std::vector<InputRule>& rules, InputSetup setup)
{
    for (const InputRule& rule : rules)
        if (rule.matches(device))
            override_setup(setup, rule.setup);
    return setup;
}

LayoutNames common_layout(const std::vector<InputRule>& rules, LayoutNames layout)
{
    const InputTraits any_keyboard{{InputTraits::Kind::keyboard}, {{InputTraits::Text::path, "/dev/input/event"}}};
    return setup_for(any_keyboard, rules, {.layout = std::move(layout)}).layout;
}

} // namespace drivers
