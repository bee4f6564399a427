#pragma once

#include "input/device/grab_state.hpp"

#include <deque>

namespace input {

/// A pointer's position and window. A master pointer shares its sprite with its slaves and with its paired keyboard.
struct Sprite {
    struct Sample {
        dix::Time time;
        Position position;
        int source_id;
    };

    /// The device has moved the pointer to this position.
    Position physical;
    /// Clients see the pointer at this logical position, which lags behind while the pointer is frozen.
    Position position;
    dix::Window* window = nullptr;
    /// The last crossing ended in this window. After a grab's crossing, it is the grab window.
    os::Weak<dix::Window> last_entered;
    std::deque<Sample> history;
};

/// Returns the innermost window that takes input at a position.
dix::Window& window_at(const Position& position);

Position clamp_to_screen(Position position);
/// Returns the position nearest to `position` in the part of a window that its ancestors do not clip.
Position nearest_within(const dix::Window& window, Position position);
/// Returns the nearest position that the pointer may have: on the screen, and within its grab's confine-to window.
Position constrain(const Device& device, Position position);
/// Returns whether a grab has no confine-to window, or has one that the pointer can be in.
bool can_confine(const Grab& grab);
} // namespace input
