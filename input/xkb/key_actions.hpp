#pragma once

#include "input/xkb/mouse_keys.hpp"

namespace input::xkb {

/// The actions that clients have bound to a pointer's buttons, from button 1 on, stored as an attachment of the device.
struct ButtonActions {
    std::vector<Action> actions;
};

/// Applies the behaviours and actions of keys, once their events are no longer frozen.
class KeyActions : os::Pinned {
public:
    using Report = std::function<void(Event&)>;

    explicit KeyActions(Keyboard& keyboard) : keyboard_{keyboard}, mouse_keys_{keyboard} {}

    void process(const Event& event, const Report& report);
    void process_button(const Event& event);

    void stop_mouse_keys() { mouse_keys_.stop(); }
    /// Returns the modifiers that are locked only because of sticky keys, and forgets them.
    Bits take_sticky_locks() { return std::exchange(sticky_locks_, 0); }

private:
    /// Records what a key's press began, so that its release can finish it even if the keymap has changed since.
    struct Held {
        int keycode = 0;
        Action action;
        /// Clients are told of this key. It is zero if the action replaces the key event.
        int reported_key = 0;
        Bits mods = 0;
        /// The press added this to the base group.
        int group_step = 0;
        /// The release turns these modifiers or controls off.
        Bits to_undo = 0;
        int button = 0;
        /// This is set if the action latches only because of sticky keys.
        bool is_sticky = false;
        /// These record whether another key was pressed or released while this one was down.
        bool saw_press = false;
        bool saw_release = false;
        /// This is set once an ISOLock has turned another action into a locking one.
        bool has_transformed = false;
    };

    /// A key that is physically down.
    struct Pressed {
        /// This is the key's own keycode, or that of its overlay.
        int stands_for = 0;
        bool ignores_release = false;
    };

    Pressed apply_behavior(const Event& event, const Report& report);
    void press(const Event& event, int keycode, const Report& report);
    void release(const Event& event, int keycode, const Report& report);
    void send(Event event, const Held& held, const Report& report);

    Held prepare(int keycode, Action action, Bits mods);
    static void make_locking(Held& iso_lock, Held& other);
    void begin(Held& held, KeyboardState& state);
    static void begin_group(Held& held, KeyboardState& state);
    void lock_held_actions(Held& iso_lock, KeyboardState& state);
    void switch_controls(Bits controls, bool on, KeyboardState& state);
    void finish(int keycode, KeyboardState& state);
    void finish_mods(const Held& held, KeyboardState& state);
    static void finish_group(const Held& held, KeyboardState& state);
    void send_message(const Held& held, bool is_press) const;

    Keyboard& keyboard_;
    MouseKeys mouse_keys_;
    std::map<int, Pressed> pressed_;
    /// This holds the keys that are logically down, by keycode, and after them the buttons that have actions.
    std::map<int, Held> held_;
    Bits sticky_locks_ = 0;
};

} // namespace input::xkb
