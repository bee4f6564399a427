#pragma once

#include "input/device/event.hpp"
#include "input/device/focus_state.hpp"

namespace input {

/// Sets the focus and sends the focus events. Does nothing if the time is before the last change or in the future.
void set_focus(Device& device, FocusTarget target, std::uint32_t revert_to, dix::Time time);
/// Moves the focus as its revert-to value says, if the focus window is no longer viewable.
void revert_focus(Device& device);

/// Sends the FocusOut and FocusIn events of a change.
void announce_focus_change(Device& device, FocusTarget from, FocusTarget to, Mode mode);

} // namespace input
