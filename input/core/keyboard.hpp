#pragma once

#include "input/device/device.hpp"

/// These functions implement the core keyboard requests for any keyboard device, and throw those requests' errors.
/// KeyboardSignals, in input/xkb/keyboard.hpp, announces changes to the mappings.
namespace input {

x::GetKeyboardMappingReply keyboard_mapping(const Device& device, int first_keycode, int count);
/// `keysyms` has `keysyms_per_keycode` entries for each of `count` keys.
void change_keyboard_mapping(Device& device, int first_keycode, int count, int keysyms_per_keycode,
                             std::span<const std::uint32_t> keysyms);

x::GetModifierMappingReply modifier_mapping(const Device& device);
/// `keycodes` has equally many entries for each of the eight modifiers.
x::MappingStatus set_modifier_mapping(Device& device, wire::Bytes keycodes);

x::GetKeyboardControlReply keyboard_control(const Device& device);
void change_keyboard_control(Device& device, const x::ChangeKeyboardControl::ValueList& values);
/// Turns the LEDs in `affect` on or off, as far as their indicator maps allow.
void set_leds(Device& device, std::uint32_t affect, std::uint32_t values);

void ring_bell(Device& device, int percent);

/// Returns the state field of a core event as a client sees it. For a client without XKB a modifier stands for the
/// group, and a passive grab reports XKB's grab state.
std::uint32_t state_seen_by(const dix::Client& client, const Event& event);

} // namespace input
