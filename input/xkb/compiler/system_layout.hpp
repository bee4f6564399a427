#pragma once

#include "input/xkb/compiler/compiler.hpp"

#include <map>

namespace input::xkb {

/// Returns the layout that a file of shell assignments, such as /etc/default/keyboard, gives in its XKB variables. What
/// cannot be understood is left out, with a warning that names its line.
Layout parse_layout_file(std::string_view text, std::string_view file_name);

/// Fills in from `fallback` what `layout` leaves empty. A variant belongs to its layout, and is taken only with it.
Layout completed(Layout layout, const Layout& fallback);

/// Returns the default layout: us, on a PC keyboard with evdev's keycodes.
Layout standard_layout();

/// Returns the system's layout. Each part comes from the first of these that sets it: XKB_DEFAULT_*, udev's properties,
/// /etc/default/keyboard, /etc/vconsole.conf and standard_layout().
Layout system_layout(const std::map<std::string, std::string>& keyboard_properties);

} // namespace input::xkb
