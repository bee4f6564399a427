#pragma once

#include "input/xkb/keymap/keymap.hpp"

/// The parts of a keymap that follow from its symbols and its modifier map.
namespace input::xkb {

bool is_keypad(Keysym symbol);
/// Whether they are a small and a capital letter.
bool is_case_pair(Keysym lower, Keysym upper);
KeyType::Canonical canonical_type(Keysym first, Keysym second);

/// Gives keys the actions, behaviour, auto-repeat and virtual modifiers of the interpretations that match them.
void interpret_keys(Keymap& keymap, Range keycodes);

/// Binds some virtual modifiers to the real modifiers of their keys.
void bind_virtual_mods(Keymap& keymap, Bits virtual_mods);

} // namespace input::xkb
