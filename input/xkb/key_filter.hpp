#pragma once

#include "input/xkb/keyboard.hpp"

namespace input::xkb {

/// Applies the controls that decide whether and when a key counts: bounce keys, slow keys and auto-repeat. It also
/// handles the key sequences and the timeout that turn AccessX on and off.
class KeyFilter : os::Pinned {
public:
    explicit KeyFilter(Keyboard& keyboard);

    void press(Device& slave, int keycode);
    void release(Device& slave, int keycode);
    /// Adapts to a change in the keyboard's controls.
    void follow_controls();

private:
    /// A key that a timer is running for.
    struct WaitingKey {
        os::Weak<Device> slave;
        int keycode = 0;

        bool is(const Device& device, int code) const { return slave == &device && keycode == code; }
    };

    const Controls& controls() const { return keyboard_.controls(); }
    std::function<void()> timer_action(void (KeyFilter::*method)());
    bool is_still_held(const WaitingKey& key) const;
    void report(Bits detail, int keycode) const;

    bool is_bounce(int keycode);
    void accept(Device& slave, int keycode);
    void accept_slow_key();
    bool may_repeat(int keycode) const;
    void repeat();

    bool is_shift(int keycode) const;
    void watch_gestures(Device& slave, int keycode);
    void note_shift_held();
    void restart_idle_timer();
    void time_out();

    Keyboard& keyboard_;
    /// These keys are down but were not accepted, so their releases are dropped too.
    CodeSet withheld_;

    int last_released_ = 0;
    os::Clock::time_point released_at_;
    WaitingKey slow_key_;
    os::Timer slow_timer_;
    WaitingKey repeating_key_;
    os::Timer repeat_timer_;

    int shift_presses_ = 0;
    os::Clock::time_point shift_pressed_at_;
    WaitingKey held_shift_;
    bool has_warned_ = false;
    os::Timer shift_timer_;
    os::Timer idle_timer_;
};

} // namespace input::xkb
