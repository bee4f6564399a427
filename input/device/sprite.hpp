#pragma once

#include "input/device/grab_state.hpp"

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

Position clamp_to_screen(Position position);
/// Returns the position nearest to `position` in the part of a window that its ancestors do not clip.
Position nearest_within(const dix::Window& window, Position position);
/// The nearest place that the pointer may be in: on the screen, and within a grab's confine-to window.
Position constrain(const Device& device, Position position);
/// Whether a grab has no confine-to window, or one that the pointer can be in.
bool can_confine(const Grab& grab);
} // namespace input
