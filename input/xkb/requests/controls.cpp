#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

using x::xkb::SetControls;

x::xkb::GetControlsReply get_controls(const Call& call, const x::xkb::GetControls&)
{
    const Keymap& keymap = call.keymap();
    const Controls& controls = call.keyboard().controls();
    return {.mouse_keys_dflt_btn = controls.mouse_keys.default_button,
            .num_groups = keymap.group_count(),
            .groups_wrap = static_cast<int>(controls.groups_wrap),
            .internal_mods_mask = keymap.mask(controls.internal),
            .ignore_lock_mods_mask = keymap.mask(controls.ignore_lock),
            .internal_mods_real_mods = controls.internal.real,
            .ignore_lock_mods_real_mods = controls.ignore_lock.real,
            .internal_mods_vmods = controls.internal.virtuals,
            .ignore_lock_mods_vmods = controls.ignore_lock.virtuals,
            .repeat_delay = controls.repeat_delay,
            .repeat_interval = controls.repeat_interval,
            .slow_keys_delay = controls.slow_keys_delay,
            .debounce_delay = controls.debounce_delay,
            .mouse_keys_delay = controls.mouse_keys.delay,
            .mouse_keys_interval = controls.mouse_keys.interval,
            .mouse_keys_time_to_max = controls.mouse_keys.steps_to_max,
            .mouse_keys_max_speed = controls.mouse_keys.max_speed,
            .mouse_keys_curve = controls.mouse_keys.curve,
            .access_x_option = controls.access_x_options,
            .access_x_timeout = controls.timeout.seconds,
            .access_x_timeout_options_mask = controls.timeout.options,
            .access_x_timeout_options_values = controls.timeout.option_values,
            .access_x_timeout_mask = controls.timeout.controls,
            .access_x_timeout_values = controls.timeout.control_values,
            .enabled_controls = controls.enabled,
            .per_key_repeat = bytes_of(call.keyboard().repeating_keys())};
}

int within(int value, int lowest, int highest = std::numeric_limits<int>::max())
{
    if (value < lowest || value > highest)
        throw x::BadValue{value};
    return value;
}

void change_times(Controls& controls, const SetControls& request)
{
    if (request.change_controls & bool_ctrl::repeat_keys) {
        controls.repeat_delay = within(request.repeat_delay, 1);
        controls.repeat_interval = within(request.repeat_interval, 1);
    }
    if (request.change_controls & bool_ctrl::slow_keys)
        controls.slow_keys_delay = within(request.slow_keys_delay, 1);
    if (request.change_controls & bool_ctrl::bounce_keys)
        controls.debounce_delay = within(request.debounce_delay, 1);
    if (request.change_controls & bool_ctrl::access_x_timeout_mask)
        controls.timeout = {
            within(request.access_x_timeout, 1), request.access_x_timeout_mask,
            checked_merge(0, request.access_x_timeout_mask, request.access_x_timeout_values),
            request.access_x_timeout_options_mask,
            checked_merge(0, request.access_x_timeout_options_mask, request.access_x_timeout_options_values)};
}

void change_mouse_keys(Controls::MouseKeys& keys, const SetControls& request, int buttons)
{
    if (request.change_controls & bool_ctrl::mouse_keys)
        keys.default_button = within(request.mouse_keys_dflt_btn, 0, buttons);
    if (request.change_controls & bool_ctrl::mouse_keys_accel)
        keys = {keys.default_button,
                within(request.mouse_keys_delay, 1),
                within(request.mouse_keys_interval, 1),
                within(request.mouse_keys_time_to_max, 1),
                within(request.mouse_keys_max_speed, 1),
                within(request.mouse_keys_curve, -1000)};
}

void change_masks(Controls& controls, const SetControls& request)
{
    const Bits which = request.change_controls;
    const Bits options = (which & bool_ctrl::access_x_keys ? ax_option::all_bits : 0) |
                         (which & bool_ctrl::sticky_keys ? sticky_options : 0) |
                         (which & bool_ctrl::access_x_feedback_mask ? ~sticky_options : 0);
    controls.access_x_options = merged(controls.access_x_options, options, request.access_x_options);
    if (which & control::groups_wrap) {
        if (std::popcount(request.groups_wrap & x::xkb::groups_wrap::all_bits) > 1)
            throw x::BadValue{request.groups_wrap};
        controls.groups_wrap = request.groups_wrap;
    }
    if (Mods& mods = controls.internal; which & control::internal_mods)
        mods = {checked_merge(mods.real, request.affect_internal_real_mods, request.internal_real_mods),
                checked_merge(mods.virtuals, request.affect_internal_virtual_mods, request.internal_virtual_mods)};
    if (Mods& mods = controls.ignore_lock; which & control::ignore_lock_mods)
        mods = {
            checked_merge(mods.real, request.affect_ignore_lock_real_mods, request.ignore_lock_real_mods),
            checked_merge(mods.virtuals, request.affect_ignore_lock_virtual_mods, request.ignore_lock_virtual_mods)};
    if (which & control::controls_enabled)
        controls.enabled = checked_merge(controls.enabled, request.affect_enabled_controls, request.enabled_controls);
}

void change_repeating_keys(Keyboard& keyboard, const std::array<std::uint8_t, 32>& bits)
{
    Keymap keymap = keyboard.keymap();
    for (const int keycode : all_keys.indices())
        keymap.keys[keycode].repeats = bits[keycode / 8] >> keycode % 8 & 1;
    keyboard.change_keymap(std::move(keymap));
}

/// The fields of controls that do not change should be zero, but Xlib fills in all of them.
void set_keyboard_controls(const Call& call, const SetControls& request)
{
    Keyboard& keyboard = call.keyboard();
    if (request.change_controls & ~(control::all_bits | bool_ctrl::all_bits))
        throw x::BadValue{request.change_controls};
    Controls controls = keyboard.controls();
    change_times(controls, request);
    change_mouse_keys(controls.mouse_keys, request,
                      static_cast<int>(call.device.input.pointer_for(call.client).button_map.size()));
    change_masks(controls, request);
    if (request.change_controls & control::per_key_repeat)
        change_repeating_keys(keyboard, request.per_key_repeat);
    keyboard.set_controls(controls);
}

} // namespace

void add_control_requests(Input& input)
{
    serve(input, get_controls);
    serve(input, set_keyboard_controls);
}

} // namespace input::xkb
