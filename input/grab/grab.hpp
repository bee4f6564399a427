#pragma once

#include "input/device/grab_state.hpp"
#include "input/routing/dialect.hpp"

namespace input {

/// Grabs a device for GrabPointer, GrabKeyboard or their XInput counterparts, and returns the status for the reply.
x::GrabStatus grab_device(Device& device, const Grab& grab, dix::Time time);
/// Releases a device's grab if the client holds it in this dialect and the time is valid. The core UngrabPointer
/// releases a grab of any dialect.
void ungrab_device(Device& device, const dix::Client& client, Dialect::Kind dialect, dix::Time time);

void activate_grab(Device& device, ActiveGrab grab, dix::Time time);
void release_grab(Device& device);

/// Freezes the devices that AllowEvents thawed for one event. Call it after an event has gone to the grabbing client.
void freeze_after(Device& device, const Event& event);

enum class AllowMode { async_device, sync_device, replay_device, async_others, async_all, sync_all };

void allow_events(Device& device, const dix::Client& client, Dialect::Kind dialect, AllowMode mode, dix::Time time);

} // namespace input
