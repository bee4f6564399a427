#include "input/xkb/extension.hpp"

#include "input/xkb/requests/requests.hpp"

namespace input {

void install_xkb(Input& input)
{
    xkb::add_client_requests(input);
    xkb::add_compat_requests(input);
    xkb::add_component_requests(input);
    xkb::add_control_requests(input);
    xkb::add_device_requests(input);
    xkb::add_geometry_requests(input);
    xkb::add_get_map_request(input);
    xkb::add_indicator_requests(input);
    xkb::add_name_requests(input);
    xkb::add_set_map_request(input);
    xkb::add_state_requests(input);
}

} // namespace input
