#pragma once

#include "input/grab/grab.hpp"

#include <deque>

namespace input {

/// Where a pointer is. A master pointer shares its sprite with its slaves and with its paired keyboard.
struct Sprite {
    struct Sample {
        dix::Time time;
        Position position;
        int source_id;
    };

    /// Where the device has moved it.
    Position physical;
    /// Where clients are told it is, which lags behind while the pointer is frozen.
    Position position;
    dix::Window* window = nullptr;
    /// Where the last crossing ended. A grab's crossing makes that the grab's window.
    os::Weak<dix::Window> last_entered;
    std::deque<Sample> history;
};

/// The innermost window that takes input at a place.
dix::Window& window_at(const Position& position);

/// Moves the pointer as clients see it, and sends crossing events.
void place_sprite(Device& device, Position position, int source_id);

Position clamp_to_screen(Position position);
/// The nearest place that the pointer may be in: on the screen, and within a grab's confine-to window.
Position constrain(const Device& device, Position position);
/// Whether a grab has no confine-to window, or one that the pointer can be in.
bool can_confine(const Grab& grab);
/// Moves the pointer the shortest way into a window.
void confine_pointer(Device& device, const dix::Window& window);

/// Sends the LeaveNotify and EnterNotify events of a move between two windows.
void announce_crossing(Device& device, dix::Window& from, dix::Window& to, Mode mode, int source_id = 0);

/// The cursor that the pointer has where it is.
std::shared_ptr<dix::Cursor> cursor_of(const Device& device);
/// Announces the cursor, and brings the display's up to date if this device's pointer is the displayed one.
void show_cursor(Device& device);

/// Cursors that a window has for particular master pointers, as an attachment of it.
struct DeviceCursors {
    std::vector<std::pair<os::Weak<Device>, std::shared_ptr<dix::Cursor>>> entries;
};

} // namespace input
