#pragma once

#include "dix/property/atoms.hpp"
#include "input/xkb/compiler/tokens.hpp"
#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {

/// Reads a keymap as xkb_keymap_get_as_string() prints it: complete, without includes. Throws BadKeymap.
/// libxkbcommon has no other way to tell of types, actions and interpretations.
Keymap parse_keymap(std::string_view text, dix::Atoms& atoms);

} // namespace input::xkb
