#pragma once

#include "tests/support/client.hpp"

#include <array>

#include <xcb/xinput.h>

namespace test {

/// A client that speaks XInput 2.4.
class XiClient : public Client {
public:
    explicit XiClient(const std::string& display, const std::string& cookie = "") : Client{display, cookie}
    {
        REPLY(*this, input_xi_query_version, 2, 4);
    }

    /// Returns the error, if any.
    int select_xi(xcb_window_t window, int device, const std::vector<int>& types) const
    {
        struct {
            xcb_input_event_mask_t head;
            std::array<std::uint32_t, 2> mask;
        } const entry{{static_cast<xcb_input_device_id_t>(device), 2}, mask_of(types)};
        return ERROR_OF(*this, input_xi_select_events, window, 1, &entry.head);
    }

    /// For all master devices, whatever the modifiers.
    void grab_passively(xcb_window_t window, int type, int mode, const std::vector<int>& types) const
    {
        const std::uint32_t any = XCB_INPUT_MODIFIER_MASK_ANY;
        const auto reply = REPLY(*this, input_xi_passive_grab_device, XCB_CURRENT_TIME, window, XCB_NONE, 0,
                                 XCB_INPUT_DEVICE_ALL_MASTER, 1, 2, type, mode, XCB_GRAB_MODE_ASYNC, false,
                                 mask_of(types).data(), &any);
        if (!reply || reply->num_modifiers != 0)
            throw std::runtime_error{"the passive grab was refused"};
    }

    /// The types of all XInput 2 events so far.
    std::vector<int> xi_types() const
    {
        std::vector<int> types;
        for (const Event& event : events())
            if (event.code() == XCB_GE_GENERIC)
                types.push_back(event.bytes[8]);
        return types;
    }

private:
    static std::array<std::uint32_t, 2> mask_of(const std::vector<int>& types)
    {
        std::array<std::uint32_t, 2> mask{};
        for (const int type : types)
            mask.at(type / 32) |= 1U << type % 32;
        return mask;
    }
};

} // namespace test
