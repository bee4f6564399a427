#pragma once

#include "input/device/grab_state.hpp"
#include "input/routing/dialect.hpp"

/// These functions find the window and the clients that an event is reported to.
namespace input {

/// Reports a key, button or motion event of a device that is not grabbed, propagating it up the tree.
/// If someone got it, returns the grab that a button press would start for them.
std::optional<Grab> deliver(const Event& event);

/// Reports an event of a grabbed device as the grab's mask and owner-events say. Returns whether its client got it.
bool deliver_to_grab(const Grab& grab, const Event& event);
/// Reports an event on the grab's window, whether or not its mask selects it.
void send_to_grab_window(const Grab& grab, const Event& event);

/// Reports a crossing or a change of focus on one window. These do not propagate, and every dialect gets them.
void deliver_notification(const Dialect& dialect, const Event& event, dix::Window& window, const dix::Window* child);

} // namespace input
