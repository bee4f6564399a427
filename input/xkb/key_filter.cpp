#include "input/xkb/key_filter.hpp"

#include "input/device/source.hpp"
#include "input/input.hpp"
#include "input/xkb/notify.hpp"

#include <xkbcommon/xkbcommon-keysyms.h>

namespace input::xkb {
namespace {

namespace detail = x::xkb::axn_detail;
using std::chrono::milliseconds;

constexpr int shift_presses_for_sticky_keys = 5;
constexpr std::chrono::seconds longest_pause_between_shifts{30};
/// Shift held this long brings a warning, and held as long again toggles slow keys.
constexpr std::chrono::seconds shift_hold_step{4};

} // namespace

KeyFilter::KeyFilter(Keyboard& keyboard)
    : keyboard_{keyboard},
      slow_timer_{keyboard.device().input.server.loop, timer_action(&KeyFilter::accept_slow_key)},
      repeat_timer_{keyboard.device().input.server.loop, timer_action(&KeyFilter::repeat)},
      shift_timer_{keyboard.device().input.server.loop, timer_action(&KeyFilter::note_shift_held)},
      idle_timer_{keyboard.device().input.server.loop, timer_action(&KeyFilter::time_out)}
{}

std::function<void()> KeyFilter::timer_action(void (KeyFilter::*method)())
{
    return [this, method] {
        const auto alive = keyboard_.shared_from_this();
        (this->*method)();
    };
}

void KeyFilter::press(Device& slave, int keycode)
{
    restart_idle_timer();
    watch_gestures(slave, keycode);
    withheld_[keycode] = true;
    if (is_bounce(keycode))
        return;
    if (!controls().has(bool_ctrl::slow_keys)) {
        accept(slave, keycode);
        return;
    }
    slow_key_ = {&slave, keycode};
    slow_timer_.start(milliseconds{controls().slow_keys_delay});
    report(detail::sk_press, keycode);
    keyboard_.give_feedback(ax_option::sk_press_fb, "AX_SlowKeyPress");
}

void KeyFilter::release(Device& slave, int keycode)
{
    restart_idle_timer();
    if (repeating_key_.is(slave, keycode))
        repeat_timer_.stop();
    shift_timer_.stop();
    last_released_ = keycode;
    released_at_ = os::Clock::now();

    if (slow_timer_.running() && slow_key_.is(slave, keycode)) {
        slow_timer_.stop();
        report(detail::sk_reject, keycode);
        keyboard_.give_feedback(ax_option::sk_reject_fb, "AX_SlowKeyReject");
    } else if (!withheld_[keycode]) {
        if (controls().has(bool_ctrl::slow_keys)) {
            report(detail::sk_release, keycode);
            keyboard_.give_feedback(ax_option::sk_release_fb, "AX_SlowKeyRelease");
        }
        submit_key(slave, keycode, false);
    }
    withheld_[keycode] = false;

    if (!is_shift(keycode)) {
        shift_presses_ = 0;
    } else if (shift_presses_ >= shift_presses_for_sticky_keys) {
        shift_presses_ = 0;
        keyboard_.enable_controls(bool_ctrl::sticky_keys, ~controls().enabled);
    }
}

void KeyFilter::follow_controls()
{
    restart_idle_timer();
}

bool KeyFilter::is_still_held(const WaitingKey& key) const
{
    return key.slave && key.slave->held[key.keycode] && key.slave->keyboard() == &keyboard_;
}

void KeyFilter::report(Bits what, int keycode) const
{
    notify(keyboard_, event_type::access_x_notify, what,
           x::xkb::AccessXNotifyEvent{.keycode = keycode,
                                      .detailt = what,
                                      .slow_keys_delay = controls().slow_keys_delay,
                                      .debounce_delay = controls().debounce_delay});
}

bool KeyFilter::is_bounce(int keycode)
{
    const bool is_same_key = std::exchange(last_released_, 0) == keycode;
    if (!controls().has(bool_ctrl::bounce_keys))
        return false;
    const bool bounces = is_same_key && os::Clock::now() - released_at_ < milliseconds{controls().debounce_delay};
    report(bounces ? detail::bk_reject : detail::bk_accept, keycode);
    if (bounces)
        keyboard_.give_feedback(ax_option::bk_reject_fb, "AX_BounceKeysReject");
    return bounces;
}

void KeyFilter::accept(Device& slave, int keycode)
{
    withheld_[keycode] = false;
    if (may_repeat(keycode)) {
        repeating_key_ = {&slave, keycode};
        repeat_timer_.start(milliseconds{controls().repeat_delay});
    }
    submit_key(slave, keycode, true);
}

void KeyFilter::accept_slow_key()
{
    if (!is_still_held(slow_key_))
        return;
    report(detail::sk_accept, slow_key_.keycode);
    keyboard_.give_feedback(ax_option::sk_accept_fb, "AX_SlowKeyAccept");
    accept(*slow_key_.slave, slow_key_.keycode);
}

bool KeyFilter::may_repeat(int keycode) const
{
    return controls().has(bool_ctrl::repeat_keys) && keyboard_.keymap().keys[keycode].repeats;
}

void KeyFilter::repeat()
{
    if (!is_still_held(repeating_key_) || !may_repeat(repeating_key_.keycode))
        return;
    repeat_timer_.start(milliseconds{controls().repeat_interval});
    submit_key(*repeating_key_.slave, repeating_key_.keycode, true, true);
}

bool KeyFilter::is_shift(int keycode) const
{
    const Keysym symbol = keyboard_.keymap().keys[keycode].symbol(0, 0);
    return symbol == XKB_KEY_Shift_L || symbol == XKB_KEY_Shift_R;
}

void KeyFilter::watch_gestures(Device& slave, int keycode)
{
    const bool has_gestures = controls().has(bool_ctrl::access_x_keys);
    // Whoever can hold a modifier along with another key does not need sticky keys.
    if (controls().has(bool_ctrl::sticky_keys) && keyboard_.state().modifiers.base != 0 &&
        ((controls().access_x_options & ax_option::two_keys) ||
         (has_gestures && keyboard_.keymap().keys[keycode].modmap.real != 0)))
        keyboard_.enable_controls(bool_ctrl::sticky_keys, 0);

    shift_timer_.stop();
    if (!has_gestures || !is_shift(keycode) || slave.held.count() > 1) {
        shift_presses_ = 0;
        return;
    }
    const auto now = os::Clock::now();
    shift_presses_ =
        now - std::exchange(shift_pressed_at_, now) < longest_pause_between_shifts ? shift_presses_ + 1 : 1;
    held_shift_ = {&slave, keycode};
    has_warned_ = false;
    shift_timer_.start(shift_hold_step);
}

void KeyFilter::note_shift_held()
{
    if (!is_still_held(held_shift_) || !controls().has(bool_ctrl::access_x_keys))
        return;
    if (std::exchange(has_warned_, true)) {
        shift_presses_ = 0;
        keyboard_.enable_controls(bool_ctrl::slow_keys, ~controls().enabled);
        return;
    }
    report(detail::axk_warning, held_shift_.keycode);
    keyboard_.give_feedback(ax_option::slow_warn_fb, "AX_SlowKeysWarning");
    shift_timer_.start(shift_hold_step);
}

void KeyFilter::restart_idle_timer()
{
    // It runs only if it would change something, so an idle server stays asleep.
    const auto& timeout = controls().timeout;
    const bool has_effect = ((controls().enabled ^ timeout.control_values) & timeout.controls) ||
                            ((controls().access_x_options ^ timeout.option_values) & timeout.options);
    if (has_effect && controls().has(bool_ctrl::access_x_timeout_mask))
        idle_timer_.start(std::chrono::seconds{timeout.seconds});
    else
        idle_timer_.stop();
}

void KeyFilter::time_out()
{
    const Controls::Timeout timeout = controls().timeout;
    keyboard_.enable_controls(timeout.controls, timeout.control_values);
    Controls changed = controls();
    changed.access_x_options = merged(changed.access_x_options, timeout.options, timeout.option_values);
    keyboard_.set_controls(changed);
}

} // namespace input::xkb
