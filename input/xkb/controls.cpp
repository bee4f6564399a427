#include "input/xkb/controls.hpp"

namespace input::xkb {

Bits changed_controls(const Controls& before, const Controls& after)
{
    const auto differ = [](const auto& a, const auto& b, auto... members) {
        return ((a.*members != b.*members) || ...);
    };
    using Keys = Controls::MouseKeys;
    const Bits options = before.access_x_options ^ after.access_x_options;
    const std::pair<Bits, bool> controls[] = {
        {bool_ctrl::repeat_keys, differ(before, after, &Controls::repeat_delay, &Controls::repeat_interval)},
        {bool_ctrl::slow_keys, before.slow_keys_delay != after.slow_keys_delay},
        {bool_ctrl::bounce_keys, before.debounce_delay != after.debounce_delay},
        {bool_ctrl::sticky_keys, (options & sticky_options) != 0},
        {bool_ctrl::mouse_keys,
         differ(before.mouse_keys, after.mouse_keys, &Keys::default_button, &Keys::delay, &Keys::interval)},
        {bool_ctrl::mouse_keys_accel,
         differ(before.mouse_keys, after.mouse_keys, &Keys::steps_to_max, &Keys::max_speed, &Keys::curve)},
        {bool_ctrl::access_x_keys, options != 0},
        {bool_ctrl::access_x_timeout_mask, before.timeout != after.timeout},
        {bool_ctrl::access_x_feedback_mask, (options & ~sticky_options) != 0},
        {control::internal_mods, before.internal != after.internal},
        {control::ignore_lock_mods, before.ignore_lock != after.ignore_lock},
        {control::controls_enabled, before.enabled != after.enabled},
    };
    Bits changed = 0;
    for (const auto& [bit, differs] : controls)
        changed |= differs ? bit : 0;
    return changed;
}

} // namespace input::xkb
