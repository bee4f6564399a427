#pragma once

#include "input/xkb/keymap/keymap.hpp"

/// The core protocol's keyboard mapping, as a view of a keymap.
namespace input::xkb {

CoreShape core_shape(const Keymap& keymap);

/// Returns a key's keysyms in the core protocol's order, not yet cut or padded to the mapping's width.
std::vector<Keysym> core_symbols(const Keymap& keymap, const Key& key, int copies);

/// Divides a core list of keysyms into groups, and chooses their types. Actions are left to interpret_keys().
/// The keymap's `min_core_shape` must be up to date.
void set_core_symbols(Keymap& keymap, int keycode, std::span<const Keysym> symbols);

} // namespace input::xkb
