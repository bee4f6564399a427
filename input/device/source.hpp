#pragma once

#include "input/device/device.hpp"

/// These functions make a slave device act, on behalf of a driver's Port, XTEST or XKB. They track the device's
/// physical state, and submit events to the pipeline.
namespace input {

/// Passes a press or a release to the keyboard's AccessX filters and auto-repeat, which then call submit_key().
void press_key(Device& slave, int keycode, bool down);
void submit_key(Device& slave, int keycode, bool down, bool is_repeat = false);

void press_button(Device& slave, int button, bool down);
void move_pointer_by(Device& slave, double dx, double dy);
void move_pointer_to(Device& slave, Position position);
/// Moves a master or a slave without a raw event, so that games can tell a warp from the user's motion.
void warp_pointer_to(Device& device, Position position);
void scroll(Device& slave, ScrollAxis direction, double clicks);

/// Releases all keys and buttons, ends all touches, cancels any gesture, and takes a pen out of proximity.
void release_everything(Device& slave);

/// Returns the port for a driver's device. Destroying the port removes the device.
std::unique_ptr<Port> make_port(Device& slave);

} // namespace input
