#pragma once

#include "input/xkb/compiler/compiler.hpp"

#include <map>

namespace input::xkb {

/// The XKB variables of a file of shell assignments, such as /etc/default/keyboard.
/// What cannot be understood is left out, with a warning that names its line.
Layout parse_layout_file(std::string_view text, std::string_view file_name);

/// Fills in what `layout` leaves empty. A variant belongs to its layout, and is taken only with it.
Layout completed(Layout layout, const Layout& fallback);

/// What applies when nothing else is said: us, on a PC keyboard with evdev's keycodes.
Layout standard_layout();

/// From XKB_DEFAULT_*, else udev's properties, else /etc/default/keyboard or /etc/vconsole.conf, else the standard.
Layout system_layout(const std::map<std::string, std::string>& keyboard_properties);

} // namespace input::xkb
