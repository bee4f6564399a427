#include "input/xkb/mouse_keys.hpp"

#include "input/device/source.hpp"
#include "input/input.hpp"

namespace input::xkb {
namespace {

constexpr int core_buttons = 5;

bool names_a_device(const Action& action)
{
    return action.type() == ActionType::device_btn || action.type() == ActionType::lock_device_btn;
}

} // namespace

MouseKeys::MouseKeys(Keyboard& keyboard)
    : keyboard_{keyboard}, timer_{keyboard.device().input.server.loop, [this] { move_again(); }}
{}

bool MouseKeys::is_pointer_action(const Action& action)
{
    return (action.type() >= ActionType::move_ptr && action.type() <= ActionType::set_ptr_dflt) ||
           names_a_device(action);
}

bool MouseKeys::can_perform(const Action& action) const
{
    const Device* pointer = target(action);
    if (names_a_device(action))
        return pointer && action.button() >= 1 && action.button() <= std::ssize(pointer->button_map);
    return pointer && keyboard_.controls().has(bool_ctrl::mouse_keys);
}

Device* MouseKeys::target(const Action& action) const
{
    const Device& keyboard = keyboard_.device();
    Device* named = names_a_device(action) ? keyboard.input.find_device(action.device()) : keyboard.paired();
    return named && named->is_master() ? named->test_slave : named;
}

int MouseKeys::press(int keycode, const Action& action)
{
    if (action.type() == ActionType::set_ptr_dflt) {
        change_default_button(action);
    } else if (action.type() == ActionType::move_ptr) {
        moving_key_ = keycode;
        motion_ = action;
        steps_ = 0;
        timer_.stop();
        if (!action.has(Action::no_acceleration) && keyboard_.controls().has(bool_ctrl::mouse_keys_accel))
            timer_.start(std::chrono::milliseconds{keyboard_.controls().mouse_keys.delay});
        move(1);
    } else {
        return press_button_of(*target(action), action);
    }
    return 0;
}

void MouseKeys::release(int keycode, const Action& action, int button)
{
    if (keycode == moving_key_)
        timer_.stop();
    if (Device* pointer = target(action); pointer && button != 0) {
        if (!names_a_device(action))
            locked_buttons_[button] = false;
        press_button(*pointer, button, false);
    }
}

void MouseKeys::stop()
{
    timer_.stop();
    for (int button = 1; button < std::ssize(locked_buttons_); ++button)
        if (locked_buttons_[button])
            release(0, {}, button);
}

int MouseKeys::press_button_of(Device& pointer, const Action& action)
{
    const int button = action.button() ? action.button() : keyboard_.controls().mouse_keys.default_button;
    if (action.type() == ActionType::lock_ptr_btn || action.type() == ActionType::lock_device_btn) {
        if (pointer.held[button] || action.has(Action::no_lock))
            return action.has(Action::no_unlock) ? 0 : button;
        if (!names_a_device(action))
            locked_buttons_[button] = true;
        press_button(pointer, button, true);
        return 0;
    }
    if (pointer.held[button])
        return 0;
    for (int click = 0; click < action.count(); ++click) {
        press_button(pointer, button, true);
        press_button(pointer, button, false);
    }
    if (action.count() > 0)
        return 0;
    press_button(pointer, button, true);
    return button;
}

void MouseKeys::change_default_button(const Action& action)
{
    Controls controls = keyboard_.controls();
    int& button = controls.mouse_keys.default_button;
    button = action.default_button() + (action.has(Action::absolute) ? 0 : button);
    button = wrap_group(button - 1, core_buttons, x::xkb::groups_wrap::wrap_into_range) + 1;
    keyboard_.set_controls(controls);
}

void MouseKeys::move(double factor) const
{
    Device& pointer = *target(motion_);
    const auto scaled = [&](int step) { return std::copysign(std::ceil(std::abs(step * factor)), step); };
    if (!motion_.has(Action::absolute_x | Action::absolute_y)) {
        move_pointer_by(pointer, scaled(motion_.x()), scaled(motion_.y()));
        return;
    }
    const Position from = pointer.sprite().physical;
    move_pointer_to(pointer, {from.screen, motion_.has(Action::absolute_x) ? motion_.x() : from.x + scaled(motion_.x()),
                              motion_.has(Action::absolute_y) ? motion_.y() : from.y + scaled(motion_.y())});
}

void MouseKeys::move_again()
{
    const Controls::MouseKeys& speed = keyboard_.controls().mouse_keys;
    steps_ = std::min(steps_ + 1, speed.steps_to_max);
    timer_.start(std::chrono::milliseconds{speed.interval});
    move(speed.max_speed * std::pow(1.0 * steps_ / speed.steps_to_max, 1 + speed.curve / 1000.0));
}

} // namespace input::xkb
