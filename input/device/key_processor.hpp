#pragma once

#include "input/device/event.hpp"

namespace input {

/// The keyboard logic that devices, grabs and the pipeline rely on. XKB's Keyboard implements it.
class KeyProcessor : os::Pinned {
public:
    virtual ~KeyProcessor() = default;

    virtual KeyboardState state() const = 0;
    /// Returns the modifiers that the modifier map binds to any of the keys.
    virtual std::uint32_t modifiers_of(const CodeSet& keys) const = 0;

    /// Takes a key that went down or up on a slave, before any freeze. AccessX and auto-repeat decide what to submit.
    virtual void filter(Device& slave, int keycode, bool down) = 0;

    /// Applies behaviours and actions to a key event that has left the queue, and calls `report` for each event that
    /// clients should get. During that call, state() is still the state from before the key.
    virtual void process(Event& event, const std::function<void(Event&)>& report) = 0;

    /// Takes a button event of the paired pointer, after it has been delivered.
    virtual void note_button(const Event& event) = 0;
};

} // namespace input
