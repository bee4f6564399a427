#pragma once

#include "dix/protocol/xinput.hpp"
#include "input/input.hpp"

/// The X Input Extension: version 1.5, and versions 2.0 to 2.4.
namespace input {

void install_xinput(Input& input);

namespace xi {

using namespace x::xinput;
using dix::Access;
using dix::Client;
using dix::Time;
using dix::Window;

/// Returns the device with this ID, or throws BadDevice.
Device& find_device(const Input& input, int id);
/// These find a device for an XInput 1 request that needs keys or buttons. They throw BadDevice if there is none, or
/// BadMatch if it is of the other kind.
Device& find_keyboard(const Input& input, int id);
Device& find_pointer(const Input& input, int id);

/// Returns the keyboard with this ID. Throws BadDevice if there is none, or if the device is a pointer.
Device& find_focusable(const Input& input, int id);

/// Rounds an axis's value down, as XInput 1 reports it.
inline std::int32_t to_integer(double value)
{
    return static_cast<std::int32_t>(std::llround(std::floor(value)));
}

void add_control_requests(Input& input);
void add_device_requests(Input& input);
void add_hierarchy_requests(Input& input);
void add_property_requests(Input& input);
void add_xi1_event_requests(Input& input);
void add_xi1_grab_requests(Input& input);
void add_xi2_grab_requests(Input& input);
void add_xi2_requests(Input& input);

} // namespace xi
} // namespace input
