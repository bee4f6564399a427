#pragma once

#include "input/xkb/keyboard.hpp"

/// These functions send XKB events to clients. Each does nothing if it is given no change.
namespace input::xkb {

/// Sends an event to each client that selects one of its details on a device, or on any that shares its keyboard.
/// `event_for` is given the ID of the device that the client named.
void notify_each(const Device& device, Bits type, Bits details, const std::function<wire::Event(int)>& event_for);

/// Sends an event as notify_each() does, and fills in its time and device ID.
void notify(const Device& device, Bits type, Bits details, auto event)
{
    notify_each(device, type, details, [&](int device_id) {
        event.time = dix::Time::now().timestamp();
        event.device_id = device_id;
        return wire::Event(event);
    });
}

void notify(const Keyboard& keyboard, Bits type, Bits details, const auto& event)
{
    notify(keyboard.device(), type, details, event);
}

void announce_state(const Keyboard& keyboard, const State& state, Bits changed);
void announce_controls(const Keyboard& keyboard, Bits changed, Bits toggled);
void announce_leds(const Keyboard& keyboard, Bits changed);
void announce_indicator_maps(const Keyboard& keyboard, Bits changed);
void announce_compat_map(const Keyboard& keyboard, Bits groups, Range interpretations);
/// Sends ExtensionDeviceNotify about the indicators. `reason` has bits of xi_feature.
void announce_led_feedback(const Keyboard& keyboard, Bits reason);

/// Sends MapNotify, and the core protocol's MappingNotify.
void announce_map(const Keyboard& keyboard, const MapParts& changes);
/// Sends NewKeyboardNotify. `changed` has bits of nkn_detail; if `keycodes` is among them, the whole keymap is new, and
/// core clients get MappingNotify.
void announce_new_keyboard(const Keyboard& keyboard, Bits changed);

} // namespace input::xkb
