#pragma once

#include "input/device/device.hpp"

namespace input {

/// Sets the pointer's logical position, sends crossing events, and updates the cursor.
void place_sprite(Device& device, Position position, int source_id);
/// Moves the pointer the shortest way into a window.
void confine_pointer(Device& device, const dix::Window& window);

/// Sends the LeaveNotify and EnterNotify events of a move between two windows.
void announce_crossing(Device& device, dix::Window& from, dix::Window& to, Mode mode, int source_id = 0);

} // namespace input
