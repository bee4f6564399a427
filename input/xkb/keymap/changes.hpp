#pragma once

#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {

/// Some parts of a keymap, each with its range: what a request asks for or sets, or what has changed.
struct MapParts {
    static MapParts everything(const Keymap& keymap, Bits parts);

    /// `part` is one bit of map_part.
    Range range(Bits part) const { return ranges[std::countr_zero(part)]; }
    void add(Bits part, Range range);
    void add_virtual_mods(Bits which);

    Bits parts = 0;
    Bits virtual_mods = 0;
    std::array<Range, 8> ranges;
};

/// Adds what clients would see differently, be it only through the binding of a virtual modifier.
void add_differences(MapParts& changes, const Keymap& before, const Keymap& after);

/// The indicators and the group compatibility maps that differ, in the same sense.
Bits changed_indicator_maps(const Keymap& before, const Keymap& after);
Bits changed_group_compat(const Keymap& before, const Keymap& after);

} // namespace input::xkb
