#include "input/xkb/keymap/derive.hpp"

#include <unordered_map>

#include <xkbcommon/xkbcommon.h>

namespace input::xkb {
namespace {

using x::xkb::SymInterpret;

bool is_level_one_only(const SymInterpret& interpretation)
{
    return interpretation.match & x::xkb::sym_interp_match::level_one_only;
}

bool matches(const SymInterpret& interpretation, Bits key_mods, int level)
{
    namespace match = x::xkb::sym_interpret_match;
    const Bits mods = level > 0 && is_level_one_only(interpretation) ? 0 : key_mods;
    const Bits common = mods & interpretation.mods;
    switch (interpretation.match & x::xkb::sym_interp_match::op_mask) {
    case match::none_of: return common == 0;
    case match::any_of_or_none: return mods == 0 || common != 0;
    case match::any_of: return common != 0;
    case match::all_of: return common == interpretation.mods;
    case match::exactly: return mods == interpretation.mods;
    default: return false;
    }
}

/// The interpretations of each keysym, in their order. Those for any keysym are under NoSymbol.
using InterpretationIndex = std::unordered_map<Keysym, std::vector<const SymInterpret*>>;

const SymInterpret* find_interpretation(const InterpretationIndex& index, const Key& key, int position)
{
    if (key.symbols[position] == no_symbol)
        return nullptr;
    for (const Keysym symbol : {key.symbols[position], no_symbol})
        if (const auto candidates = index.find(symbol); candidates != index.end())
            for (const SymInterpret* candidate : candidates->second)
                if (matches(*candidate, key.modmap.real, position % key.width))
                    return candidate;
    return nullptr;
}

void interpret_key(const InterpretationIndex& index, Key& key)
{
    int flags = interpretation_repeats;
    Bits virtual_mods = 0;
    key.actions.assign(key.symbols.size(), {});
    for (int position = 0; position < std::ssize(key.symbols); ++position) {
        const SymInterpret* found = find_interpretation(index, key, position);
        if (!found)
            continue;
        key.actions[position].bytes = found->action.bytes;
        if (position == 0)
            flags = found->flags;
        if (found->virtual_mod < virtual_mod_count && (position == 0 || !is_level_one_only(*found)))
            virtual_mods |= 1U << found->virtual_mod;
    }
    if (std::ranges::all_of(key.actions, [](const Action& action) { return action.type() == ActionType::no_action; }))
        key.actions.clear();

    if (!(key.explicit_parts & explicit_bit::v_mod_map))
        key.modmap.virtuals = virtual_mods;
    if (!(key.explicit_parts & explicit_bit::auto_repeat))
        key.repeats = flags & interpretation_repeats;
    if (key.explicit_parts & explicit_bit::behavior)
        return;
    if (flags & interpretation_locks)
        key.behavior = {behavior_type::lock};
    else if (key.behavior.type == behavior_type::lock)
        key.behavior = {};
}

} // namespace

bool is_keypad(Keysym symbol)
{
    return symbol >= XKB_KEY_KP_Space && symbol <= XKB_KEY_KP_Equal;
}

bool is_case_pair(Keysym lower, Keysym upper)
{
    return xkb_keysym_to_lower(lower) == lower && xkb_keysym_to_upper(lower) != lower &&
           xkb_keysym_to_upper(upper) == upper && xkb_keysym_to_lower(upper) != upper;
}

std::optional<CasePair> core_cases_of(Keysym symbol)
{
    const CasePair cases{xkb_keysym_to_lower(symbol), xkb_keysym_to_upper(symbol)};
    const bool is_in_one_set = cases.lower >> 8 == cases.upper >> 8 && symbol <= XKB_KEY_Greek_omega;
    if (!is_in_one_set || cases.lower == cases.upper || xkb_keysym_to_lower(cases.upper) != cases.lower)
        return std::nullopt;
    return cases;
}

KeyType::Canonical canonical_type(Keysym first, Keysym second)
{
    if (second == no_symbol)
        return KeyType::one_level;
    if (const auto cases = core_cases_of(first); cases && cases->lower == first && cases->upper == second)
        return KeyType::alphabetic;
    return is_keypad(first) || is_keypad(second) ? KeyType::keypad : KeyType::two_level;
}

void interpret_keys(Keymap& keymap, Range keycodes)
{
    InterpretationIndex index;
    for (const SymInterpret& interpretation : keymap.interpretations)
        index[interpretation.sym].push_back(&interpretation);

    Bits affected = 0;
    for (const int keycode : keycodes.indices()) {
        Key& key = keymap.keys[keycode];
        affected |= key.modmap.virtuals;
        if (!(key.explicit_parts & explicit_bit::interpret))
            interpret_key(index, key);
        affected |= key.modmap.virtuals;
    }
    bind_virtual_mods(keymap, affected);
}

void bind_virtual_mods(Keymap& keymap, Bits virtual_mods)
{
    for (const int index : positions(virtual_mods)) {
        keymap.bindings[index] = 0;
        for (const Key& key : keymap.keys)
            if (key.modmap.virtuals >> index & 1)
                keymap.bindings[index] |= key.modmap.real;
    }
}

} // namespace input::xkb
