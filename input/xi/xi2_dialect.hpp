#pragma once

#include "input/xi/device_masks.hpp"

namespace input::xi {

struct Xi2Selections : DeviceMasks {};

/// The minor version of XInput 2 that a client has asked for, stored as an attachment of the client.
struct ClientVersion {
    std::optional<int> minor;
};

constexpr Mask bit_of(EventType type)
{
    return Mask{1} << static_cast<int>(type);
}

/// Returns the mask of the begin, update and end events of a touch or a gesture.
constexpr Mask phases_of(EventType beginning)
{
    return 7 * bit_of(beginning);
}

/// Decodes an event mask. Throws BadValue if it selects an event that does not exist.
Mask parse_mask(wire::Bytes bytes);

std::int32_t to_fixed_16(double value);
Fp3232 to_fixed_32(double value);
ModifierInfo modifiers_of(const KeyboardState& state);
GroupInfo group_of(const KeyboardState& state);
/// Clears the effective modifiers and group, which X.Org leaves out of crossing events and XIQueryPointer's reply.
KeyboardState without_effective(KeyboardState state);
/// Returns `count` words that reach the client as the mask's bytes, lowest first, whatever its byte order.
std::vector<std::uint32_t> mask_words(const Client& client, const CodeSet& bits, std::size_t count);

/// Sends an event that is about a device, not a window, through every window on which it is selected.
template <class WireEvent>
void broadcast(const Device& device, const WireEvent& event)
{
    for_each_attached<Xi2Selections>(device.input, [&](const Xi2Selections& selections) {
        selections.for_each(device, [&](Client& client, Mask mask) {
            if (mask >> event.event_type & 1)
                client.send_generic(event);
        });
    });
}

void add_xi2_dialect(Input& input);

} // namespace input::xi
