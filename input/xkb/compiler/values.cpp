#include "input/xkb/compiler/values.hpp"

#include <xkbcommon/xkbcommon.h>

namespace input::xkb {
namespace {

/// In the order of ActionType.
constexpr std::string_view action_names[] = {
    "NoAction", "SetMods",    "LatchMods",  "LockMods", "SetGroup",  "LatchGroup",   "LockGroup",   "MovePtr",
    "PtrBtn",   "LockPtrBtn", "SetPtrDflt", "ISOLock",  "Terminate", "SwitchScreen", "SetControls", "LockControls",
};

std::vector<std::string_view> split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        pieces.push_back(text.substr(0, text.find(separator)));
        text.remove_prefix(std::min(text.size(), pieces.back().size() + 1));
    }
    return pieces;
}

/// Sets `absolute_flag` unless the number has a sign.
int position_or_offset(Action& action, std::string_view text, Bits absolute_flag)
{
    if (!text.starts_with('+') && !text.starts_with('-'))
        action.add_flags(absolute_flag);
    return Tokens::to_number(text);
}

void apply_flag(Action& action, std::string_view argument)
{
    static constexpr std::pair<std::string_view, Bits> flags[] = {
        {"clearLocks", Action::clear_locks},
        {"latchToLock", Action::latch_to_lock},
        {"modifiers=modMapMods", Action::use_mod_map},
        {"affect=lock", Action::no_unlock},
        {"affect=unlock", Action::no_lock},
        {"affect=neither", Action::no_lock | Action::no_unlock},
        {"!accel", Action::no_acceleration},
        {"!same", Action::other_application},
    };
    for (const auto& [name, bits] : flags)
        if (argument == name)
            action.add_flags(bits);
}

void apply_value(Action& action, std::string_view name, std::string_view value, const ModifierNames& modifiers)
{
    if (name == "modifiers") {
        action.set_mods(modifiers.parse(value));
    } else if (name == "group") {
        const int group = position_or_offset(action, value, Action::absolute);
        action.set_group(action.has(Action::absolute) ? group - 1 : group);
    } else if (name == "x") {
        action.set_motion(position_or_offset(action, value, Action::absolute_x), action.y());
    } else if (name == "y") {
        action.set_motion(action.x(), position_or_offset(action, value, Action::absolute_y));
    } else if (name == "button" && action.type() == ActionType::set_ptr_dflt) {
        action.set_default_button(position_or_offset(action, value, Action::absolute));
    } else if (name == "button" && value != "default") {
        action.set_clicks(Tokens::to_number(value), action.count());
    } else if (name == "count") {
        action.set_clicks(action.button(), Tokens::to_number(value));
    } else if (name == "screen") {
        action.set_screen(position_or_offset(action, value, Action::absolute));
    } else if (name == "controls") {
        action.set_controls(parse_controls(value));
    } else if (name == "type") {
        action.bytes[0] = Tokens::to_number(value);
    } else if (name.starts_with("data[")) {
        action.bytes[1 + static_cast<unsigned>(Tokens::to_number(name.substr(5, 1))) % 7] = Tokens::to_number(value);
    }
}

} // namespace

Bits parse_bits(std::string_view text, std::span<const std::string_view> names)
{
    Bits bits = 0;
    for (const std::string_view name : split(text, '+')) {
        if (name.starts_with("0x"))
            bits |= Tokens::to_number(name);
        else if (const auto found = std::ranges::find(names, name); found != names.end())
            bits |= 1U << (found - names.begin());
    }
    return bits;
}

Bits parse_controls(std::string_view text)
{
    static constexpr std::string_view names[] = {
        "RepeatKeys",     "SlowKeys",        "BounceKeys",  "StickyKeys", "MouseKeys", "MouseKeysAccel",  "AccessXKeys",
        "AccessXTimeout", "AccessXFeedback", "AudibleBell", "Overlay1",   "Overlay2",  "IgnoreGroupLock",
    };
    return text == "all" ? bool_ctrl::all_bits : parse_bits(text, names);
}

std::optional<int> ModifierNames::declare(std::string_view name)
{
    const auto index = std::ranges::find(virtuals(), name) - virtuals().begin();
    if (index == virtual_mod_count)
        return std::nullopt;
    if (index == std::ssize(virtuals()))
        names_.push_back(name);
    return index;
}

Mods ModifierNames::parse(std::string_view text) const
{
    const Bits bits = text == "all" ? 0xff : parse_bits(text, names_);
    return {bits & 0xff, bits >> real_mod_count & x::xkb::v_mod::all_bits};
}

Keysym parse_keysym(Tokens& tokens)
{
    const bool is_list = tokens.accept('{');
    const std::string name{tokens.word()};
    if (is_list) {
        tokens.until("}");
        tokens.expect('}');
    }
    return xkb_keysym_from_name(name.c_str(), XKB_KEYSYM_NO_FLAGS);
}

Action parse_action(Tokens& tokens, const ModifierNames& modifiers)
{
    Action action;
    const std::string_view name = tokens.word();
    const std::string_view arguments = tokens.enclosed('(', ')');
    if (const auto* found = std::ranges::find(action_names, name); found != std::end(action_names))
        action.set_type(static_cast<ActionType>(found - action_names));
    else if (name != "Private")
        return action;
    for (const std::string_view argument : split(arguments, ',')) {
        apply_flag(action, argument);
        if (const auto sides = split(argument, '='); sides.size() == 2)
            apply_value(action, sides[0], sides[1], modifiers);
    }
    return action;
}

} // namespace input::xkb
