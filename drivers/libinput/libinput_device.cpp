#include "drivers/libinput/libinput_device.hpp"

#include "os/log.hpp"

#include <linux/input-event-codes.h>

namespace drivers {
namespace {

constexpr int keycode_offset = 8;
constexpr int last_wheel_button = 7;
constexpr double wheel_units_per_click = 120;
/// How far fingers move on a touchpad, in libinput's units, for one click of a wheel.
constexpr double finger_units_per_click = 15;

int button_number(std::uint32_t code)
{
    switch (code) {
    case BTN_LEFT: return 1;
    case BTN_MIDDLE: return 2;
    case BTN_RIGHT: return 3;
    default:
        return code >= BTN_SIDE && code < BTN_JOYSTICK ? last_wheel_button + 1 + static_cast<int>(code - BTN_SIDE) : 0;
    }
}

int highest_button(libinput_device* device)
{
    int highest = last_wheel_button;
    for (std::uint32_t code = BTN_SIDE; code < BTN_JOYSTICK; ++code)
        if (libinput_device_pointer_has_button(device, code) == 1)
            highest = button_number(code);
    return highest;
}

void show_leds(libinput_device* device, input::Leds leds)
{
    const int lit = (leds.caps_lock ? LIBINPUT_LED_CAPS_LOCK : 0) | (leds.num_lock ? LIBINPUT_LED_NUM_LOCK : 0) |
                    (leds.scroll_lock ? LIBINPUT_LED_SCROLL_LOCK : 0);
    libinput_device_led_update(device, static_cast<libinput_led>(lit));
}

} // namespace

LibinputDevice::LibinputDevice(libinput_device* device, input::Hub& hub) : device_{libinput_device_ref(device)}
{
    const std::string name = libinput_device_get_name(device);
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_POINTER))
        pointer_ = hub.plug(
            {.name = name, .kind = input::DeviceKind::pointer, .buttons = highest_button(device), .scrolls = true});
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_KEYBOARD))
        keyboard_ = hub.plug(
            {.name = name, .kind = input::DeviceKind::keyboard, .show_leds = std::bind_front(show_leds, device)});
    os::log::debug("input device {}{}", name, keyboard_ || pointer_ ? "" : " is of a kind that is not used");
}

void LibinputDevice::handle(libinput_event* event)
{
    const auto type = libinput_event_get_type(event);
    if (type == LIBINPUT_EVENT_KEYBOARD_KEY && keyboard_) {
        auto* key = libinput_event_get_keyboard_event(event);
        keyboard_->key(static_cast<int>(libinput_event_keyboard_get_key(key)) + keycode_offset,
                       libinput_event_keyboard_get_key_state(key) == LIBINPUT_KEY_STATE_PRESSED);
    } else if (type >= LIBINPUT_EVENT_POINTER_MOTION && type <= LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS && pointer_) {
        handle_pointer(type, libinput_event_get_pointer_event(event));
    }
}

void LibinputDevice::handle_pointer(libinput_event_type type, libinput_event_pointer* event)
{
    const auto scroll = [&](auto amount, double units_per_click) {
        for (const auto& [axis, direction] :
             {std::pair{LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL, input::ScrollAxis::vertical},
              {LIBINPUT_POINTER_AXIS_SCROLL_HORIZONTAL, input::ScrollAxis::horizontal}})
            if (libinput_event_pointer_has_axis(event, axis))
                pointer_->scroll(direction, amount(event, axis) / units_per_click);
    };
    switch (type) {
    case LIBINPUT_EVENT_POINTER_MOTION:
        return pointer_->move_by(libinput_event_pointer_get_dx(event), libinput_event_pointer_get_dy(event));
    case LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE:
        return pointer_->move_to(libinput_event_pointer_get_absolute_x_transformed(event, 1),
                                 libinput_event_pointer_get_absolute_y_transformed(event, 1));
    case LIBINPUT_EVENT_POINTER_BUTTON:
        return pointer_->button(button_number(libinput_event_pointer_get_button(event)),
                                libinput_event_pointer_get_button_state(event) == LIBINPUT_BUTTON_STATE_PRESSED);
    case LIBINPUT_EVENT_POINTER_SCROLL_WHEEL:
        return scroll(libinput_event_pointer_get_scroll_value_v120, wheel_units_per_click);
    case LIBINPUT_EVENT_POINTER_SCROLL_FINGER:
    case LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS:
        return scroll(libinput_event_pointer_get_scroll_value, finger_units_per_click);
    default: return; // LIBINPUT_EVENT_POINTER_AXIS repeats the scroll events in an older form.
    }
}

} // namespace drivers
