#pragma once

#include "input/xkb/keymap/constants.hpp"

namespace input::xkb {

/// A keyboard's global controls. Times are in milliseconds. The defaults are those that X.Org reports.
struct Controls {
    bool has(Bits bool_control) const { return enabled & bool_control; }

    Bits enabled = bool_ctrl::repeat_keys | bool_ctrl::mouse_keys_accel | bool_ctrl::access_x_timeout_mask |
                   bool_ctrl::access_x_feedback_mask | bool_ctrl::audible_bell_mask | bool_ctrl::ignore_group_lock_mask;
    /// This is a groups_wrap flag, with the group to redirect to in the low bits.
    Bits groups_wrap = 1;
    Mods internal;
    Mods ignore_lock;

    int repeat_delay = 0;
    int repeat_interval = 0;
    int slow_keys_delay = 300;
    int debounce_delay = 300;
    Bits access_x_options =
        ax_option::all_bits & ~(ax_option::indicator_fb | ax_option::sk_release_fb | ax_option::sk_reject_fb);

    struct MouseKeys {
        int default_button = 1;
        int delay = 160;
        int interval = 40;
        int steps_to_max = 30;
        int max_speed = 30;
        int curve = 500;
    } mouse_keys;

    /// The AccessXTimeout control, which changes controls and options when the keyboard has been idle.
    struct Timeout {
        int seconds = 120;
        Bits controls = bool_ctrl::slow_keys | bool_ctrl::bounce_keys | bool_ctrl::sticky_keys | bool_ctrl::mouse_keys;
        Bits control_values = 0;
        Bits options = ax_option::indicator_fb;
        Bits option_values = 0;

        bool operator==(const Timeout&) const = default;
    } timeout;
};

/// These AccessX options belong to sticky keys. The others choose feedback.
constexpr Bits sticky_options = ax_option::two_keys | ax_option::latch_to_lock;

/// Returns the controls that ControlsNotify names for a change, grouped as X.Org groups them.
Bits changed_controls(const Controls& before, const Controls& after);

} // namespace input::xkb
