#pragma once

#include "input/input.hpp"
#include "input/xkb/keymap/keymap.hpp"

/// The keymap that keyboards start with. Compiling takes longer than all the rest of start-up, so it waits for a use.
namespace input::xkb {

/// Decides on the layout, and puts it in _XKB_RULES_NAMES.
/// If flags have a part in it, it is compiled at once: a std::runtime_error names those at fault.
void choose_initial_layout(Input& input);

/// If the system's setting does not compile, this is the us layout, or failing that the built-in one.
std::shared_ptr<const Keymap> initial_keymap(Input& input);

/// The keymap of a slave that was set up with another layout than the server's. Null for any other, or if that layout
/// does not compile. It can be replaced.
std::shared_ptr<const Keymap>& own_keymap(Device& slave);
/// From now on, the slave has none.
void drop_own_keymap(Device& slave);

} // namespace input::xkb
