#pragma once

#include "input/xkb/compiler/parser.hpp"

/// These functions compile keymaps from the system's XKB data, with libxkbcommon.
namespace input::xkb {

/// A keymap as users name it.
struct Layout {
    std::string rules;
    std::string model;
    std::string layout;
    std::string variant;
    std::string options;

    bool operator==(const Layout&) const = default;
};

/// A keymap as rules resolve it: expressions such as "pc+us+inet(evdev)".
struct Components {
    std::string keycodes;
    std::string types;
    std::string compat;
    std::string symbols;
};

/// These compile a keymap, or throw BadKeymap. They refuse names that could reach outside the data directories, or
/// inject text into the keymap's source.
Keymap compile(const Layout& layout, dix::Atoms& atoms);
Keymap compile(const Components& components, dix::Atoms& atoms);

/// Returns a plain US keymap that needs no XKB data.
Keymap built_in_keymap(dix::Atoms& atoms);

/// Returns the geometry of a plain 105-key PC keyboard. libxkbcommon compiles no geometry, but XkbGetKeyboard() fails
/// without one.
Geometry standard_geometry(dix::Atoms& atoms);

/// Returns the XKB data directories in the order in which they are searched.
std::vector<std::string> data_directories();

} // namespace input::xkb
