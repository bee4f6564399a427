#include "input/xkb/state.hpp"

namespace input::xkb {
namespace {

bool is_on(const Keymap& keymap, const Indicator::Map& map, const State& state, const Controls& controls)
{
    const auto when = [](Bits which, Bits component, Bits value) { return which & component ? value : 0; };
    const Bits mods = when(map.which_mods, use::use_base, state.modifiers.base) |
                      when(map.which_mods, use::use_latched, state.modifiers.latched) |
                      when(map.which_mods, use::use_locked, state.modifiers.locked) |
                      when(map.which_mods, use::use_effective, state.modifiers.effective) |
                      when(map.which_mods, use::use_compat, state.compat);
    const bool by_group = when(map.which_groups, use::use_base, (state.group.base != 0) == (map.groups != 0)) ||
                          when(map.which_groups, use::use_latched, (state.group.latched != 0) == (map.groups != 0)) ||
                          when(map.which_groups, use::use_locked, map.groups >> state.group.locked & 1) ||
                          when(map.which_groups, use::use_effective, map.groups >> state.group.effective & 1);
    return (mods & keymap.mask(map.mods)) || by_group || controls.has(map.controls);
}

void drive_group(const Keymap& keymap, const Indicator::Map& map, bool on, KeyboardState& state)
{
    const Bits candidates = (on ? map.groups : ~map.groups) & x::xkb::set_of_group::all_bits;
    const int lowest = candidates ? std::countr_zero(candidates) : 0;
    if (map.which_groups & use::use_latched)
        state.group.latched = !on && map.groups == 0 ? keymap.group_count() - 1 : lowest;
    if ((map.which_groups & (use::use_locked | use::use_effective)) && (candidates || !on))
        state.group.locked = lowest;
}

} // namespace

State derive_state(const KeyboardState& parts, const Keymap& keymap, const Controls& controls)
{
    const Bits wrap = (controls.groups_wrap & x::xkb::groups_wrap::all_bits) | (controls.groups_wrap & 3) << 4;
    const auto in_range = [&, count = keymap.group_count()](int group) { return wrap_group(group, count, wrap); };
    State state{parts};
    auto& [mods, group, lookup, grab] = static_cast<KeyboardState&>(state);
    group.base = static_cast<std::int16_t>(group.base);
    group.latched = static_cast<std::int16_t>(group.latched);
    group.locked = in_range(group.locked);
    group.effective = in_range(group.base + group.latched + group.locked);
    mods.effective = mods.base | mods.latched | mods.locked;
    lookup = mods.effective & ~keymap.mask(controls.internal);
    grab = lookup & ~(keymap.mask(controls.ignore_lock) & ~(mods.base | mods.latched));

    const int grab_group =
        controls.has(bool_ctrl::ignore_group_lock_mask) ? in_range(group.base + group.latched) : group.effective;
    const Bits group_mods = keymap.mask(keymap.group_compat[group.effective]);
    state.compat = mods.effective | group_mods;
    state.compat_lookup = lookup | group_mods;
    state.compat_grab = grab | keymap.mask(keymap.group_compat[grab_group]);
    return state;
}

Bits changed_parts(const State& before, const State& after)
{
    // In the order of state_part's bits.
    const auto parts = [](const State& state) {
        const auto& mods = state.modifiers;
        const auto& group = state.group;
        return std::array<std::int64_t, 14>{mods.effective,       mods.base,         mods.latched,
                                            mods.locked,          group.effective,   group.base,
                                            group.latched,        group.locked,      state.compat,
                                            state.grab_modifiers, state.compat_grab, state.lookup_modifiers,
                                            state.compat_lookup,  state.buttons};
    };
    const auto old_parts = parts(before);
    Bits changed = 0;
    for (int index = 0; const std::int64_t part : parts(after)) {
        changed |= Bits{part != old_parts[index]} << index;
        ++index;
    }
    return changed;
}

Bits automatic_leds(const Keymap& keymap, const State& state, const Controls& controls)
{
    Bits leds = 0;
    for (int index = 0; index < indicator_count; ++index) {
        const Indicator::Map& map = keymap.indicators[index].map;
        leds |= Bits{!(map.flags & im_flag::no_automatic) && is_on(keymap, map, state, controls)} << index;
    }
    return leds;
}

void drive_keyboard(const Keymap& keymap, const Indicator::Map& map, bool on, KeyboardState& state, Controls& controls)
{
    const Bits values = on ? ~Bits{0} : 0;
    const Bits mods = keymap.mask(map.mods);
    const bool is_general = map.which_mods & (use::use_effective | use::use_compat);
    if ((map.which_mods & use::use_latched) || (is_general && !on))
        state.modifiers.latched = merged(state.modifiers.latched, mods, values);
    if ((map.which_mods & use::use_locked) || is_general)
        state.modifiers.locked = merged(state.modifiers.locked, mods, values);
    drive_group(keymap, map, on, state);
    controls.enabled = merged(controls.enabled, map.controls & bool_ctrl::all_bits, values);
}

} // namespace input::xkb
