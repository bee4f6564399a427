#pragma once

#include "input/xkb/mouse_keys.hpp"

namespace input::xkb {

/// The actions that clients have bound to a pointer's buttons, from button 1 on, as an attachment of it.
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
    /// The modifiers that are locked only because of sticky keys, which are then forgotten.
    Bits take_sticky_locks() { return std::exchange(sticky_locks_, 0); }

private:
    /// What the press of a key has begun, for its release to finish, whatever happens to the keymap meanwhile.
    struct Held {
        int keycode = 0;
        Action action;
        /// The key that clients are told of. Zero if the action takes the event's place.
        int reported_key = 0;
        Bits mods = 0;
        /// What the press added to the base group.
        int group_step = 0;
        /// The modifiers or controls that the release turns off.
        Bits to_undo = 0;
        int button = 0;
        /// Whether it latches only because of sticky keys.
        bool is_sticky = false;
        /// What other keys have done meanwhile.
        bool saw_press = false;
        bool saw_release = false;
        /// For an ISOLock: whether it has made another action lock.
        bool has_transformed = false;
    };

    /// A key that is physically down.
    struct Pressed {
        /// Itself, or its overlay.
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
    /// By keycode: the keys that are logically down. Buttons with actions follow the keys.
    std::map<int, Held> held_;
    Bits sticky_locks_ = 0;
};

} // namespace input::xkb
