#pragma once

#include "input/xi/device_masks.hpp"

/// In XInput 1, a client names events by classes: a device ID in the high byte, and in the low one an event's code
/// or one of a few small numbers for variants. Here each low byte has a bit of a Mask.
namespace input::xi {

struct Xi1Selections : DeviceMasks {
    /// Each device's mask has the events that do not propagate from this window.
    std::vector<std::pair<os::Weak<Device>, Mask>> do_not_propagate;
    /// These clients select DevicePresenceNotify, which belongs to no single device.
    dix::EventSelections presence;
};

namespace variant {
constexpr int motion_hint = 0;
constexpr int button_motion = 6;
constexpr int button_grab = 7;
constexpr int owner_grab_button = 8;
constexpr int no_event = 9;
} // namespace variant

/// Returns the mask bit for the low byte of an event class, or zero if the byte means nothing.
Mask bit_of_class(int low_byte);
constexpr std::uint32_t presence_class = 0x10000;

/// Returns a mask for each device that the classes name. Throws BadClass.
std::map<Device*, Mask> parse_classes(const Input& input, wire::List<std::uint32_t> classes);
/// Returns the mask that the classes give for one device. Throws BadClass if any of them names another.
Mask parse_classes_of(Device& device, wire::List<std::uint32_t> classes);
void append_classes(std::vector<std::uint32_t>& classes, int device_id, Mask mask);

/// Sends an event that is about a device, not a window, through every window on which it is selected.
void broadcast_xi1(const Device& device, const wire::Event& event);

/// Encodes a key, button or motion event without a window, followed by its valuators if it has any.
std::vector<wire::Event> encode_device_event(const Event& event);

void add_xi1_dialect(Input& input);

} // namespace input::xi
