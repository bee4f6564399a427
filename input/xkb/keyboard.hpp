#pragma once

#include "input/device.hpp"

namespace input {

/// A keymap, its controls and its state: all that a master keyboard shares with its slaves.
class Keyboard : os::Pinned {
public:
    /// Starts with the keymap and controls of `model`, or else with those of the server's settings.
    Keyboard(Device& device, const Keyboard* model);

    KeyboardState state() const;

    /// A key went down or up on a slave. This is before any freeze: AccessX and auto-repeat decide what to submit.
    void filter(Device& slave, int keycode, bool down);

    /// A key event's turn has come. Applies behaviours and actions, and calls `report` for each event that clients
    /// should get. They are told state() as it is at that call, so it must still be that from before the key.
    void process(Event& event, const std::function<void(Event&)>& report);

    /// A button of the paired pointer has gone down or up, and has been reported.
    void note_button(const Event& event);

private:
    Device& device_;
};

} // namespace input
