#pragma once

#include "input/xkb/keyboard.hpp"

namespace input::xkb {

/// Performs the key actions that drive a pointer: the paired master's XTEST slave, or a device that the action names.
class MouseKeys : os::Pinned {
public:
    explicit MouseKeys(Keyboard& keyboard);

    static bool is_pointer_action(const Action& action);
    /// Returns whether a pointer action can be performed now. One that cannot counts as NoAction.
    bool can_perform(const Action& action) const;

    /// Starts a key's action. Returns the button to release with the key, or zero.
    int press(int keycode, const Action& action);
    void release(int keycode, const Action& action, int button);
    /// Stops any motion, and releases the buttons that keys have locked.
    void stop();

private:
    Device* target(const Action& action) const;
    int press_button_of(Device& pointer, const Action& action);
    void change_default_button(const Action& action);
    void move(double factor) const;
    void move_again();

    Keyboard& keyboard_;
    CodeSet locked_buttons_;
    int moving_key_ = 0;
    Action motion_;
    int steps_ = 0;
    os::Timer timer_;
};

} // namespace input::xkb
