#include "input/xi/xi.hpp"

#include "input/xi/xi1_dialect.hpp"
#include "input/xi/xi2_dialect.hpp"

namespace input {

void install_xinput(Input& input)
{
    for (const auto add : {xi::add_xi1_dialect, xi::add_xi2_dialect, xi::add_control_requests, xi::add_device_requests,
                           xi::add_property_requests, xi::add_hierarchy_requests, xi::add_xi1_event_requests,
                           xi::add_xi1_grab_requests, xi::add_xi2_grab_requests, xi::add_xi2_requests})
        add(input);
}

namespace xi {

Device& find_device(const Input& input, int id)
{
    Device* device = input.find_device(id);
    if (!device)
        throw BadDevice{id};
    return *device;
}

Device& find_keyboard(const Input& input, int id)
{
    Device& device = find_device(input, id);
    if (!device.is_keyboard())
        throw x::BadMatch{};
    return device;
}

Device& find_focusable(const Input& input, int id)
{
    Device& device = find_device(input, id);
    if (!device.is_keyboard())
        throw BadDevice{id};
    return device;
}

Device& find_pointer(const Input& input, int id)
{
    Device& device = find_device(input, id);
    if (device.is_keyboard())
        throw x::BadMatch{};
    return device;
}

} // namespace xi
} // namespace input
