#pragma once

#include "input/device/device.hpp"

namespace input {

/// Returns the cursor of the pointer's grab or window, or null for the default cursor.
std::shared_ptr<dix::Cursor> cursor_of(const Device& device);
/// Emits `cursor_chosen` for the device's master pointer, and updates the display if that is the core pointer.
void show_cursor(Device& device);

/// The cursors that a window has for particular master pointers, stored as an attachment of the window.
struct DeviceCursors {
    std::vector<std::pair<os::Weak<Device>, std::shared_ptr<dix::Cursor>>> entries;
};

} // namespace input
