#pragma once

#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {

/// Some parts of a keymap, each with its range: what a request asks for or sets, or what has changed.
struct MapParts {
    static MapParts everything(const Keymap& keymap, Bits parts);

    /// Returns the range of `part`, which is one bit of map_part.
    Range range(Bits part) const { return ranges[std::countr_zero(part)]; }
    void add(Bits part, Range range);
    void add_virtual_mods(Bits which);

    Bits parts = 0;
    Bits virtual_mods = 0;
    std::array<Range, 8> ranges;
};

/// Adds the parts that clients would see differently, even if only because a virtual modifier's binding changed.
void add_differences(MapParts& changes, const Keymap& before, const Keymap& after);

/// These return a bit for each indicator map, or each group compatibility map, that clients would see differently.
Bits changed_indicator_maps(const Keymap& before, const Keymap& after);
Bits changed_group_compat(const Keymap& before, const Keymap& after);

} // namespace input::xkb
