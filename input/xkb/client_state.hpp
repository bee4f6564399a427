#pragma once

#include "input/device/device.hpp"
#include "input/xkb/keymap/constants.hpp"

namespace input::xkb {

/// A client's XKB event selections and auto-reset controls for one device.
struct Interest {
    /// Returns the details that are selected for `type`, which is one bit of event_type.
    Bits& details(Bits type) { return selected[std::countr_zero(type)]; }
    Bits details(Bits type) const { return selected[std::countr_zero(type)]; }

    os::Weak<Device> device;
    std::array<Bits, std::bit_width(event_type::all_bits)> selected{};
    /// When the client disconnects, these controls are set to these values.
    Bits reset_controls = 0;
    Bits reset_values = 0;
};

/// A client's XKB state. A client has this attachment only once UseExtension has succeeded.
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
