#pragma once

#include "input/device/grab_state.hpp"
#include "input/routing/dialect.hpp"

namespace input {

/// GrabPointer, GrabKeyboard and their kin.
x::GrabStatus grab_device(Device& device, const Grab& grab, dix::Time time);
/// Does nothing unless the client holds the grab, in this dialect unless this is UngrabPointer, and the time is right.
void ungrab_device(Device& device, const dix::Client& client, Dialect::Kind dialect, dix::Time time);

void activate_grab(Device& device, ActiveGrab grab, dix::Time time);
void release_grab(Device& device);

/// To be called when an event has gone to a grabbing client: freezes what AllowEvents said should freeze then.
void freeze_after(Device& device, const Event& event);

enum class AllowMode { async_device, sync_device, replay_device, async_others, async_all, sync_all };

void allow_events(Device& device, const dix::Client& client, Dialect::Kind dialect, AllowMode mode, dix::Time time);

} // namespace input
