#pragma once

#include "input/input.hpp"
#include "input/xkb/keymap/keymap.hpp"

/// These functions provide the keymap that keyboards start with. Compiling it takes longer than all the rest of
/// start-up, so it is compiled on first use.
namespace input::xkb {

/// Chooses the layout, and publishes it in _XKB_RULES_NAMES. If command-line flags name any part of it, compiles it at
/// once, and throws a std::runtime_error that names the flags if that fails.
void choose_initial_layout(Input& input);

/// Returns the chosen layout's keymap. If that does not compile, returns the us layout or, failing that, the built-in
/// keymap.
std::shared_ptr<const Keymap> initial_keymap(Input& input);

/// Returns the keymap of a slave whose layout differs from the server's. It is null for any other slave, or if the
/// layout does not compile. The caller may assign to it.
std::shared_ptr<const Keymap>& own_keymap(Device& slave);
/// Discards a slave's own keymap for good, so that the slave uses the common one.
void drop_own_keymap(Device& slave);

} // namespace input::xkb
