#pragma once

#include "input/device/event.hpp"
#include "input/device/focus_state.hpp"

namespace input {

/// Does nothing if the time is stale or in the future.
void set_focus(Device& device, FocusTarget target, std::uint32_t revert_to, dix::Time time);
/// Moves the focus on, if its window is no longer viewable.
void revert_focus(Device& device);

/// Sends the FocusOut and FocusIn events of a change.
void announce_focus_change(Device& device, FocusTarget from, FocusTarget to, Mode mode);

} // namespace input
