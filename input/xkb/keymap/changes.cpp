#include "input/xkb/keymap/changes.hpp"

namespace input::xkb {
namespace {

Bits rebound(const Keymap& before, const Keymap& after)
{
    Bits changed = 0;
    for (int index = 0; index < virtual_mod_count; ++index)
        changed |= Bits{before.bindings[index] != after.bindings[index]} << index;
    return changed;
}

Bits changed_parts(const Key& before, const Key& after, Bits rebound_mods)
{
    const auto has_new_mask = [&](const Action& action) {
        return (action.is_about_mods() || action.is_iso_lock()) &&
               (action.has(Action::use_mod_map) ? before.modmap.real != after.modmap.real
                                                : (action.mods().virtuals & rebound_mods) != 0);
    };
    const auto shape = [](const Key& key) { return std::tie(key.symbols, key.types, key.width, key.groups_wrap); };
    return (shape(before) != shape(after) ? map_part::key_syms : 0) |
           (before.actions != after.actions || std::ranges::any_of(after.actions, has_new_mask) ? map_part::key_actions
                                                                                                : 0) |
           (before.behavior != after.behavior ? map_part::key_behaviors : 0) |
           (before.explicit_parts != after.explicit_parts ? map_part::explicit_components : 0) |
           (before.modmap.real != after.modmap.real ? map_part::modifier_map : 0) |
           (before.modmap.virtuals != after.modmap.virtuals ? map_part::virtual_mod_map : 0);
}

} // namespace

MapParts MapParts::everything(const Keymap& keymap, Bits parts)
{
    MapParts all;
    for (const int position : positions(parts)) {
        const Bits part = 1U << position;
        if (part == map_part::virtual_mods)
            all.add_virtual_mods(x::xkb::v_mod::all_bits);
        else
            all.add(part, part == map_part::key_types ? Range{0, static_cast<int>(keymap.types.size())} : all_keys);
    }
    return all;
}

void MapParts::add(Bits part, Range range)
{
    parts |= part;
    ranges[std::countr_zero(part)].include(range);
}

void MapParts::add_virtual_mods(Bits which)
{
    parts |= map_part::virtual_mods;
    virtual_mods |= which;
}

void add_differences(MapParts& changes, const Keymap& before, const Keymap& after)
{
    const Bits rebound_mods = rebound(before, after);
    if (rebound_mods)
        changes.add_virtual_mods(rebound_mods);
    for (int index = 0; index < std::ssize(after.types); ++index)
        if (after.types[index].mods.virtuals & rebound_mods)
            changes.add(map_part::key_types, {index, 1});
    for (const int keycode : all_keys.indices())
        for (const int position : positions(changed_parts(before.keys[keycode], after.keys[keycode], rebound_mods)))
            changes.add(1U << position, {keycode, 1});
}

Bits changed_indicator_maps(const Keymap& before, const Keymap& after)
{
    Bits changed = 0;
    for (int index = 0; index < indicator_count; ++index) {
        const Indicator::Map& map = after.indicators[index].map;
        changed |= Bits{before.indicators[index].map != map || before.mask(map.mods) != after.mask(map.mods)} << index;
    }
    return changed;
}

Bits changed_group_compat(const Keymap& before, const Keymap& after)
{
    Bits changed = 0;
    for (int group = 0; group < most_groups; ++group) {
        const Mods mods = after.group_compat[group];
        changed |= Bits{before.group_compat[group] != mods || before.mask(mods) != after.mask(mods)} << group;
    }
    return changed;
}

} // namespace input::xkb
