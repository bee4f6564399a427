#pragma once

#include "input/device/device.hpp"

/// What a slave device does, whoever makes it do so: a driver through its Port, XTEST, or the keyboard's own logic.
/// These keep the device's physical state, and submit events to the pipeline.
namespace input {

/// Goes through the keyboard's AccessX filters and auto-repeat, which then call submit_key().
void press_key(Device& slave, int keycode, bool down);
void submit_key(Device& slave, int keycode, bool down, bool is_repeat = false);

void press_button(Device& slave, int button, bool down);
void move_pointer_by(Device& slave, double dx, double dy);
void move_pointer_to(Device& slave, Position position);
/// Moves a master or a slave without a raw event, so that games can tell a warp from the user's motion.
void warp_pointer_to(Device& device, Position position);
void scroll(Device& slave, ScrollAxis direction, double clicks);

/// Lets go of all keys, buttons and touches.
void release_everything(Device& slave);

/// The port of a driver's device. It removes the device when it is destroyed.
std::unique_ptr<Port> make_port(Device& slave);

} // namespace input
