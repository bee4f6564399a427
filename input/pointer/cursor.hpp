#pragma once

#include "input/device/device.hpp"

namespace input {

/// The cursor that the pointer has where it is.
std::shared_ptr<dix::Cursor> cursor_of(const Device& device);
/// Announces the cursor, and brings the display's up to date if this device's pointer is the displayed one.
void show_cursor(Device& device);

/// Cursors that a window has for particular master pointers, as an attachment of it.
struct DeviceCursors {
    std::vector<std::pair<os::Weak<Device>, std::shared_ptr<dix::Cursor>>> entries;
};

} // namespace input
