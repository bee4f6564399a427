#pragma once

#include "input/device/device.hpp"
#include "input/xkb/keymap/constants.hpp"

namespace input::xkb {

/// What a client has chosen about one device.
struct Interest {
    /// `type` is one bit of event_type.
    Bits& details(Bits type) { return selected[std::countr_zero(type)]; }
    Bits details(Bits type) const { return selected[std::countr_zero(type)]; }

    os::Weak<Device> device;
    std::array<Bits, std::bit_width(event_type::all_bits)> selected{};
    /// The controls that are set to these values when the client leaves.
    Bits reset_controls = 0;
    Bits reset_values = 0;
};

/// An attachment of each client that has turned XKB on.
struct ClientState {
    Interest& interest_in(Device& device)
    {
        std::erase_if(interests, [](const Interest& interest) { return !interest.device; });
        const auto found =
            std::ranges::find_if(interests, [&](const Interest& interest) { return interest.device == &device; });
        return found != interests.end() ? *found : interests.emplace_back(Interest{&device});
    }

    Bits flags = 0;
    std::vector<Interest> interests;
};

} // namespace input::xkb
