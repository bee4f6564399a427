#pragma once

#include "input/device/event.hpp"
#include "input/xkb/controls.hpp"
#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {

/// All that XKB reports of a keyboard's state.
struct State : KeyboardState {
    /// For clients that do not know XKB, with a modifier in place of the group.
    Bits compat = 0;
    Bits compat_grab = 0;
    Bits compat_lookup = 0;
    /// The paired pointer's, as in an event's state.
    Bits buttons = 0;
};

/// Works out everything from the base, latched and locked modifiers and groups.
State derive_state(const KeyboardState& parts, const Keymap& keymap, const Controls& controls);

/// As bits of state_part.
Bits changed_parts(const State& before, const State& after);

/// The indicators that their maps light.
Bits automatic_leds(const Keymap& keymap, const State& state, const Controls& controls);

/// Changes state and controls as an indicator does that drives the keyboard.
void drive_keyboard(const Keymap& keymap, const Indicator::Map& map, bool on, KeyboardState& state, Controls& controls);

} // namespace input::xkb
