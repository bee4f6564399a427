#include "input/core/core.hpp"
#include "input/core/keyboard.hpp"
#include "input/xi/xi1_dialect.hpp"
#include "input/xkb/keyboard.hpp"

/// XInput 1's mappings, feedbacks and controls: what the core protocol does for the masters, for any device.
namespace input::xi {
namespace {

namespace feedback = change_feedback_control_mask;

void notify_mapping(const Device& device, const x::MappingNotifyEvent& what)
{
    broadcast_xi1(device, DeviceMappingNotifyEvent{device.id, what.request, what.first_keycode, what.count,
                                                   Time::now().timestamp()});
}

GetDeviceKeyMappingReply get_key_mapping(Input& input, Client&, const GetDeviceKeyMapping& request)
{
    auto mapping = keyboard_mapping(find_keyboard(input, request.device_id), request.first_keycode, request.count);
    return {mapping.keysyms_per_keycode, std::move(mapping.keysyms)};
}

void change_key_mapping(Input& input, Client&, const ChangeDeviceKeyMapping& request)
{
    change_keyboard_mapping(find_keyboard(input, request.device_id), request.first_keycode, request.keycode_count,
                            request.keysyms_per_keycode, request.keysyms.to_vector());
}

GetDeviceModifierMappingReply get_modifiers(Input& input, Client&, const GetDeviceModifierMapping& request)
{
    auto mapping = modifier_mapping(find_keyboard(input, request.device_id));
    return {mapping.keycodes_per_modifier, std::move(mapping.keycodes)};
}

SetDeviceModifierMappingReply set_modifiers(Input& input, Client&, const SetDeviceModifierMapping& request)
{
    return {set_modifier_mapping(find_keyboard(input, request.device_id), request.keymaps)};
}

GetDeviceButtonMappingReply get_buttons(Input& input, Client&, const GetDeviceButtonMapping& request)
{
    return {find_pointer(input, request.device_id).button_map};
}

SetDeviceButtonMappingReply set_buttons(Input& input, Client&, const SetDeviceButtonMapping& request)
{
    Device& device = find_pointer(input, request.device_id);
    // `xinput set-button-map` may name fewer buttons than there are, or more.
    std::vector<std::uint8_t> map = device.button_map;
    std::copy_n(request.map.begin(), std::min(map.size(), request.map.size()), map.begin());
    const x::MappingStatus status = set_button_map(device, map, false);
    if (status == x::MappingStatus::success)
        notify_mapping(device, {x::Mapping::pointer});
    return {status};
}

/// Every device has one feedback, whose ID is zero.
GetFeedbackControlReply get_feedback(Input& input, Client&, const GetFeedbackControl& request)
{
    const Device& device = find_device(input, request.device_id);
    if (!device.is_keyboard()) {
        const auto [numerator, denominator, threshold] = device.acceleration;
        return {.feedbacks = {{FeedbackClass::pointer, 0, {.pointer = {numerator, denominator, threshold}}}}};
    }
    const auto control = keyboard_control(device);
    return {.feedbacks = {{FeedbackClass::keyboard,
                           0,
                           {.keyboard = {control.bell_pitch, control.bell_duration, control.led_mask, control.led_mask,
                                         control.global_auto_repeat == x::AutoRepeatMode::on, control.key_click_percent,
                                         control.bell_percent, control.auto_repeats}}}}};
}

void change_feedback(Input& input, Client&, const ChangeFeedbackControl& request)
{
    Device& device = find_device(input, request.device_id);
    const FeedbackClass own_class = device.is_keyboard() ? FeedbackClass::keyboard : FeedbackClass::pointer;
    if (request.feedback.class_id != static_cast<int>(own_class) || request.feedback.feedback_id != 0)
        throw x::BadMatch{};
    if (!request.unknown.empty())
        throw x::BadLength{};
    const auto given = [&](std::uint32_t bit, auto value) {
        return request.mask & bit ? std::optional{value} : std::nullopt;
    };
    if (!device.is_keyboard()) {
        const auto& pointer = request.feedback.data.pointer;
        return change_acceleration(device, given(feedback::accel_num, pointer.num),
                                   given(feedback::accel_denom, pointer.denom),
                                   given(feedback::threshold, pointer.threshold));
    }

    const auto& keyboard = request.feedback.data.keyboard;
    const auto repeat = given(feedback::auto_repeat_mode, static_cast<x::AutoRepeatMode>(keyboard.auto_repeat_mode));
    if (repeat && !is_defined(*repeat))
        throw x::BadValue{keyboard.auto_repeat_mode};
    change_keyboard_control(device,
                            {
                                .key_click_percent = given(feedback::key_click_percent, keyboard.key_click_percent),
                                .bell_percent = given(feedback::percent, keyboard.bell_percent),
                                .bell_pitch = given(feedback::pitch, keyboard.bell_pitch),
                                .bell_duration = given(feedback::duration, keyboard.bell_duration),
                                .key = given(feedback::key, keyboard.key),
                                .auto_repeat_mode = repeat,
                            });
    if (request.mask & feedback::led)
        set_leds(device, keyboard.led_mask, keyboard.led_values);
}

void device_bell(Input& input, Client&, const DeviceBell& request)
{
    Device& device = find_device(input, request.device_id);
    if (!device.is_keyboard() || request.feedback_class != static_cast<int>(FeedbackClass::keyboard) ||
        request.feedback_id != 0)
        throw x::BadValue{request.feedback_id};
    ring_bell(device, request.percent);
}

GetDeviceControlReply get_control(Input& input, Client&, const GetDeviceControl& request)
{
    const Device& device = find_device(input, request.device_id);
    DeviceState state{request.control_id};
    if (request.control_id == DeviceControl::resolution && !device.is_keyboard()) {
        const std::vector<std::uint32_t> unknown(device.axes.size());
        state.data.resolution = {static_cast<std::uint32_t>(unknown.size()), unknown, unknown, unknown};
    } else if (request.control_id == DeviceControl::core) {
        state.data.core = {device.is_master() ? device.sends_core_events : device.master != nullptr,
                           device.is_master()};
    } else if (request.control_id == DeviceControl::enable) {
        state.data.enable = {device.enabled};
    } else {
        throw x::BadMatch{};
    }
    return {.control = state};
}

ChangeDeviceControlReply change_control(Input& input, Client& client, const ChangeDeviceControl& request)
{
    Device& device = find_device(input, request.device_id);
    if (request.control_id != request.control.control_id)
        throw x::BadValue{static_cast<int>(request.control_id)};
    if (request.control_id == DeviceControl::enable && device.role == Device::Role::slave) {
        input.set_enabled(device, request.control.data.enable.enable != 0);
        return {};
    }
    if (request.control_id != DeviceControl::resolution || device.is_keyboard())
        throw x::BadMatch{};
    if (device.grab && device.grab->client != &client)
        return {static_cast<int>(x::GrabStatus::already_grabbed)};
    // Every axis has a range of resolutions from zero to zero.
    const auto& [first, values] = request.control.data.resolution;
    if (first + values.size() > device.axes.size() || std::ranges::count(values, 0U) != std::ssize(values))
        throw x::BadValue{first};
    return {};
}

} // namespace

void add_control_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, get_key_mapping);
    table.on(input, change_key_mapping);
    table.on(input, get_modifiers);
    table.on(input, set_modifiers);
    table.on(input, get_buttons);
    table.on(input, set_buttons);
    table.on(input, get_feedback);
    table.on(input, change_feedback);
    table.on(input, device_bell);
    table.on(input, get_control);
    table.on(input, change_control);

    input.keep(input.attachments.get<KeyboardSignals>().mapping_changed.subscribe(
        [&input](const Keyboard& keyboard, const x::MappingNotifyEvent& what) {
            for (const auto& device : input.devices())
                if (device->is_keyboard() && device->keyboard() == &keyboard)
                    notify_mapping(*device, what);
        }));
}

} // namespace input::xi
