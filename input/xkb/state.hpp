#pragma once

#include "input/device/event.hpp"
#include "input/xkb/controls.hpp"
#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {

/// All that XKB reports of a keyboard's state.
struct State : KeyboardState {
    /// Clients that do not know XKB get these states, in which a modifier stands for the group.
    Bits compat = 0;
    Bits compat_grab = 0;
    Bits compat_lookup = 0;
    /// These are the paired pointer's buttons, with the bits that they have in an event's state.
    Bits buttons = 0;
};

/// Returns the full state that follows from the base, latched and locked modifiers and groups, without the buttons.
State derive_state(const KeyboardState& parts, const Keymap& keymap, const Controls& controls);

/// Returns the parts that differ between two states, as bits of state_part.
Bits changed_parts(const State& before, const State& after);

/// Returns the indicators that their maps turn on in this state.
Bits automatic_leds(const Keymap& keymap, const State& state, const Controls& controls);

/// Changes the state and the controls as an indicator with LEDDrivesKB does when it is turned on or off.
void drive_keyboard(const Keymap& keymap, const Indicator::Map& map, bool on, KeyboardState& state, Controls& controls);

} // namespace input::xkb
