#pragma once

#include "input/xkb/keymap/keymap.hpp"

/// These functions derive the parts of a keymap that follow from its symbols and its modifier map.
namespace input::xkb {

bool is_keypad(Keysym symbol);
/// Returns whether the first keysym is a lower-case letter and the second an upper-case one.
bool is_case_pair(Keysym lower, Keysym upper);
/// The two cases of a letter, as the core keyboard mapping knows them.
struct CasePair {
    Keysym lower;
    Keysym upper;
};

/// Returns nothing unless the keysym is a letter of the Latin-1 to Latin-4, Cyrillic or Greek sets. As on X.Org,
/// Unicode keysyms have no case here: xdotool and VNC servers bind one to a key, and expect that key to type it.
std::optional<CasePair> core_cases_of(Keysym symbol);

KeyType::Canonical canonical_type(Keysym first, Keysym second);

/// Gives keys the actions, behaviour, auto-repeat and virtual modifiers of the interpretations that match them.
void interpret_keys(Keymap& keymap, Range keycodes);

/// Binds some virtual modifiers to the real modifiers of their keys.
void bind_virtual_mods(Keymap& keymap, Bits virtual_mods);

} // namespace input::xkb
