#include "drivers/libinput/buttons.hpp"
#include "drivers/libinput/part.hpp"

#include <cmath>

#include <linux/input-event-codes.h>

namespace drivers {
namespace {

using input::ScrollAxis;

constexpr double wheel_units_per_click = 120;
/// The kernel counts no more fingers on a touchpad.
constexpr int most_gesture_fingers = 5;

int highest_button(libinput_device* device)
{
    int highest = 7;
    for (std::uint32_t code = BTN_0; code < BTN_JOYSTICK; ++code)
        if (libinput_device_pointer_has_button(device, code) == 1)
            highest = std::max(highest, button_number(code));
    return highest;
}

Setting switch_setting(const char* name, bool& state)
{
    return {name, Setting::Type::bytes, {state ? 1.0 : 0.0}, [&state](libinput_device*, Setting::Values values) {
                if (are_flags(values))
                    state = values[0] != 0;
                return are_flags(values);
            }};
}

class PointerPart : public Part {
public:
    PointerPart(libinput_device* device, bool is_touchpad)
    {
        // libinput does not say which pointers are absolute, but they are those that can be calibrated and not sped up.
        const bool is_absolute =
            libinput_device_config_calibration_has_matrix(device) && !libinput_device_config_accel_is_available(device);
        using enum input::PointerForm;
        description.form = is_touchpad ? touchpad : is_absolute ? absolute : mouse;
        description.buttons = highest_button(device);
        description.scrolls = true;
        if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_GESTURE))
            description.gesture_fingers = most_gesture_fingers;

        settings = {
            switch_setting("High Resolution Wheel Scroll Enabled", scrolls_finely_),
            switch_setting("Horizontal Scroll Enabled", scrolls_sideways_),
            {"Drag Lock Buttons",
             Setting::Type::bytes,
             {},
             [this](libinput_device*, Setting::Values values) { return drag_lock_.configure(values); },
             true},
        };
        // libinput 1.22 aborts if a left-handed mouse goes away with a button down, so the swap is done here.
        if (!is_touchpad && libinput_device_config_left_handed_is_available(device))
            for (const Setting& setting : {switch_setting("Left Handed Enabled", is_left_handed_),
                                           Setting{"Left Handed Enabled Default", Setting::Type::bytes, {0}}})
                settings.push_back(setting);
        if (libinput_device_config_scroll_get_methods(device) == LIBINPUT_CONFIG_SCROLL_NO_SCROLL)
            return;
        settings.push_back({"Scrolling Pixel Distance Default", Setting::Type::cardinals, {pixels_per_click_}});
        settings.push_back({"Scrolling Pixel Distance",
                            Setting::Type::cardinals,
                            {pixels_per_click_},
                            [this](libinput_device*, Setting::Values values) {
                                if (values[0] < 1 || values[0] > 1000)
                                    return false;
                                pixels_per_click_ = values[0];
                                return true;
                            }});
    }

    void handle(libinput_event* event) override
    {
        const auto type = libinput_event_get_type(event);
        if (type >= LIBINPUT_EVENT_POINTER_MOTION && type <= LIBINPUT_EVENT_POINTER_SCROLL_CONTINUOUS)
            handle_pointer(type, libinput_event_get_pointer_event(event));
        // XInput has no hold gestures.
        else if (type >= LIBINPUT_EVENT_GESTURE_SWIPE_BEGIN && type <= LIBINPUT_EVENT_GESTURE_PINCH_END)
            handle_gesture(type, libinput_event_get_gesture_event(event));
    }

    std::optional<Movement> movement(libinput_event* event) const override
    {
        const auto type = libinput_event_get_type(event);
        if (type != LIBINPUT_EVENT_POINTER_MOTION && type != LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE)
            return std::nullopt;
        auto* motion = libinput_event_get_pointer_event(event);
        if (type == LIBINPUT_EVENT_POINTER_MOTION)
            return Movement{false, libinput_event_pointer_get_dx(motion), libinput_event_pointer_get_dy(motion)};
        return Movement{true, libinput_event_pointer_get_absolute_x_transformed(motion, 1),
                        libinput_event_pointer_get_absolute_y_transformed(motion, 1)};
    }

    void let_go() override
    {
        drag_lock_.forget();
        Part::let_go();
    }

private:
    void handle_pointer(libinput_event_type type, libinput_event_pointer* event)
    {
        switch (type) {
        case LIBINPUT_EVENT_POINTER_MOTION:
            return port->move_accelerated(libinput_event_pointer_get_dx(event), libinput_event_pointer_get_dy(event),
                                          libinput_event_pointer_get_dx_unaccelerated(event),
                                          libinput_event_pointer_get_dy_unaccelerated(event));
        case LIBINPUT_EVENT_POINTER_MOTION_ABSOLUTE:
            return port->move_to(libinput_event_pointer_get_absolute_x_transformed(event, 1),
                                 libinput_event_pointer_get_absolute_y_transformed(event, 1));
        case LIBINPUT_EVENT_POINTER_BUTTON:
            return press(button_number(libinput_event_pointer_get_button(event)),
                         libinput_event_pointer_get_button_state(event) == LIBINPUT_BUTTON_STATE_PRESSED);
        case LIBINPUT_EVENT_POINTER_AXIS: return; // It repeats the scroll events in an older form.
        default:
            scroll(type, event, LIBINPUT_POINTER_AXIS_SCROLL_VERTICAL, ScrollAxis::vertical);
            if (scrolls_sideways_)
                scroll(type, event, LIBINPUT_POINTER_AXIS_SCROLL_HORIZONTAL, ScrollAxis::horizontal);
        }
    }

    void press(int button, bool down)
    {
        // A button is released as what it was pressed as.
        if (down)
            pressed_as_[button] = is_left_handed_ && (button == 1 || button == 3) ? 4 - button : button;
        drag_lock_.filter(pressed_as_[button], down,
                          [this](int number, bool is_down) { port->button(number, is_down); });
    }

    void scroll(libinput_event_type type, libinput_event_pointer* event, libinput_pointer_axis axis,
                ScrollAxis direction)
    {
        if (!libinput_event_pointer_has_axis(event, axis))
            return;
        // When fingers lift there is a scroll of zero, at which toolkits start to coast.
        if (type != LIBINPUT_EVENT_POINTER_SCROLL_WHEEL)
            return port->scroll(direction, libinput_event_pointer_get_scroll_value(event, axis) / pixels_per_click_);
        const double units = libinput_event_pointer_get_scroll_value_v120(event, axis);
        if (scrolls_finely_)
            return port->scroll(direction, units / wheel_units_per_click);
        double& pending = wheel_units_[static_cast<int>(direction)];
        pending = units + (pending * units < 0 ? 0 : pending);
        if (const double clicks = std::trunc(pending / wheel_units_per_click); clicks != 0) {
            pending -= clicks * wheel_units_per_click;
            port->scroll(direction, clicks);
        }
    }

    void handle_gesture(libinput_event_type type, libinput_event_gesture* event)
    {
        const bool is_pinch = type >= LIBINPUT_EVENT_GESTURE_PINCH_BEGIN;
        const auto phase = static_cast<input::Phase>(
            type - (is_pinch ? LIBINPUT_EVENT_GESTURE_PINCH_BEGIN : LIBINPUT_EVENT_GESTURE_SWIPE_BEGIN));
        input::GestureMotion motion;
        if (phase == input::Phase::update)
            motion = {libinput_event_gesture_get_dx(event), libinput_event_gesture_get_dy(event),
                      libinput_event_gesture_get_dx_unaccelerated(event),
                      libinput_event_gesture_get_dy_unaccelerated(event)};
        if (is_pinch) {
            motion.scale = libinput_event_gesture_get_scale(event);
            motion.angle = libinput_event_gesture_get_angle_delta(event);
        }
        motion.cancelled = phase == input::Phase::end && libinput_event_gesture_get_cancelled(event);
        port->gesture(is_pinch ? input::GestureKind::pinch : input::GestureKind::swipe, phase,
                      libinput_event_gesture_get_finger_count(event), motion);
    }

    bool is_left_handed_ = false;
    std::map<int, int> pressed_as_;
    bool scrolls_finely_ = true;
    bool scrolls_sideways_ = true;
    /// How far fingers move for one click of a wheel.
    double pixels_per_click_ = 15;
    /// Without fine scrolling: what has not yet added up to a click.
    std::array<double, 2> wheel_units_{};
    DragLock drag_lock_;
};

} // namespace

std::unique_ptr<Part> make_pointer(libinput_device* device, bool is_touchpad)
{
    return std::make_unique<PointerPart>(device, is_touchpad);
}

} // namespace drivers
