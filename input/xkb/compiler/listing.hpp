#pragma once

#include "input/xkb/keymap/constants.hpp"

namespace input::xkb {

/// Returns the components in a directory of the XKB data, such as "symbols", whose names match a ListComponents
/// pattern. A name without a member stands for the default member of its class.
std::vector<x::xkb::Listing> list_components(std::string_view kind, std::string pattern);

} // namespace input::xkb
