#pragma once

#include "input/xi/device_masks.hpp"

namespace input::xi {

struct Xi2Selections : DeviceMasks {};

/// The minor version of XInput 2 that a client has asked for, as an attachment of it.
struct ClientVersion {
    std::optional<int> minor;
};

constexpr Mask bit_of(EventType type)
{
    return Mask{1} << static_cast<int>(type);
}

/// The beginning, the updates and the end of a touch or a gesture.
constexpr Mask phases_of(EventType beginning)
{
    return 7 * bit_of(beginning);
}

/// Throws BadValue for an event that does not exist.
Mask parse_mask(wire::Bytes bytes);

std::int32_t to_fixed_16(double value);
Fp3232 to_fixed_32(double value);
ModifierInfo modifiers_of(const KeyboardState& state);
GroupInfo group_of(const KeyboardState& state);
/// X.Org leaves the effective modifiers and group out of crossing events and of XIQueryPointer's reply.
KeyboardState without_effective(KeyboardState state);
/// Masks go out as bytes, lowest first, in either byte order; this gives the words that come out that way.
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
