#include "input/xkb/key_actions.hpp"

#include "input/input.hpp"
#include "input/xkb/notify.hpp"
#include "os/scope_exit.hpp"

namespace input::xkb {
namespace {

using enum ActionType;
namespace message_flag = x::xkb::action_message_flag;

constexpr int first_button_code = 256;

bool is_about_state(const Action& action)
{
    return action.is_about_mods() || action.is_about_group() || action.is_iso_lock();
}

/// For an ISOLock, that is what it locks by itself.
bool works_on_group(const Action& action)
{
    return action.is_about_group() || (action.is_iso_lock() && action.has(Action::iso_default_is_group));
}

bool switches_console(const Action& action)
{
    return action.has(Action::other_application) && action.has(Action::absolute) && action.screen() > 0;
}

int reported_key(int keycode, const Action& action)
{
    if (action.type() == redirect_key)
        return all_keys.contains(action.new_key()) ? action.new_key() : 0;
    if (action.type() == action_message)
        return action.has(message_flag::gen_key_event) ? keycode : 0;
    const bool replaces_event =
        MouseKeys::is_pointer_action(action) || action.type() == terminate || action.type() == switch_screen;
    return replaces_event ? 0 : keycode;
}

/// That of the slave that the button is on, or else the master's. A button that pressed buttons could go on for ever.
Action button_action(const Event& event)
{
    for (const Device* device : {event.device->input.find_device(event.source_id), event.device.get()}) {
        const auto* bound = device ? device->attachments.find<ButtonActions>() : nullptr;
        if (!bound || event.detail > std::ssize(bound->actions))
            continue;
        if (const Action& action = bound->actions[event.detail - 1];
            action.type() != no_action && !MouseKeys::is_pointer_action(action))
            return action;
    }
    return {};
}

void clear_latches(KeyboardState& state)
{
    state.modifiers.latched = 0;
    state.group.latched = 0;
}

} // namespace

void KeyActions::process(const Event& event, const Report& report)
{
    const auto found = pressed_.find(event.detail);
    if (found == pressed_.end()) {
        if (event.type == EventType::key_press && !event.is_repeat)
            pressed_[event.detail] = apply_behavior(event, report);
        else // It went down before this keyboard was made for a floating slave.
            send(event, {.reported_key = event.detail}, report);
        return;
    }
    const Pressed key = found->second;
    if (event.type == EventType::key_release) {
        pressed_.erase(found);
        if (!key.ignores_release)
            release(event, key.stands_for, report);
    } else if (const auto held = held_.find(key.stands_for); event.is_repeat && held != held_.end()) {
        send(event, held->second, report);
    }
}

void KeyActions::process_button(const Event& event)
{
    KeyboardState state = keyboard_.state();
    const int code = first_button_code + event.detail;
    const Action action = button_action(event);
    if (event.type == EventType::button_release) {
        if (const auto held = held_.find(code); held != held_.end()) {
            send_message(held->second, false);
            finish(code, state);
        } else {
            clear_latches(state);
        }
    } else if (action.type() != no_action) {
        const Held held = prepare(0, action, keyboard_.keymap().action_mask({}, action));
        send_message(held, true);
        begin(held_[code] = held, state);
    }
    keyboard_.set_state(state);
}

KeyActions::Pressed KeyActions::apply_behavior(const Event& event, const Report& report)
{
    const Keymap& keymap = keyboard_.keymap();
    const Behavior behavior = keymap.keys[event.detail].behavior;
    const bool was_down = held_.contains(event.detail);
    Pressed key{event.detail};
    if (behavior.type == behavior_type::lock) {
        key.ignores_release = !was_down;
    } else if (behavior.type == behavior_type::radio_group) {
        key.ignores_release = !was_down || !(behavior.data & Behavior::allow_none);
        for (const int other : all_keys.indices()) {
            const Behavior& its = keymap.keys[other].behavior;
            if (other != event.detail && its.type == behavior.type &&
                ((its.data ^ behavior.data) & ~Behavior::allow_none) == 0)
                release(event, other, report);
        }
    } else if ((behavior.type == behavior_type::overlay1 && keyboard_.controls().has(bool_ctrl::overlay1_mask)) ||
               (behavior.type == behavior_type::overlay2 && keyboard_.controls().has(bool_ctrl::overlay2_mask))) {
        key.stands_for = behavior.data;
    }
    if (!held_.contains(key.stands_for))
        press(event, key.stands_for, report);
    return key;
}

void KeyActions::press(const Event& event, int keycode, const Report& report)
{
    const Keymap& keymap = keyboard_.keymap();
    const KeyboardState before = keyboard_.state();
    const Action action = keymap.action(keycode, before.group.effective, before.modifiers.effective);
    const Held prepared = prepare(keycode, action, keymap.action_mask(keymap.keys[keycode], action));
    Held& held = held_[keycode] = prepared;
    send_message(held, true);
    send(event, held, report);

    KeyboardState state = before;
    // A click keeps the latches until the button has been reported.
    if (!is_about_state(held.action) && !MouseKeys::is_pointer_action(held.action))
        clear_latches(state);
    begin(held, state);
    keyboard_.set_state(state);
}

void KeyActions::release(const Event& event, int keycode, const Report& report)
{
    const auto found = held_.find(keycode);
    if (found == held_.end())
        return;
    Event release = event;
    release.type = EventType::key_release;
    send_message(found->second, false);
    send(release, found->second, report);
    KeyboardState state = keyboard_.state();
    finish(keycode, state);
    keyboard_.set_state(state);
}

void KeyActions::send(Event event, const Held& held, const Report& report)
{
    if (held.reported_key == 0)
        return;
    event.detail = held.reported_key;
    const os::ScopeExit done{[this] { keyboard_.redirected_state_.reset(); }};
    if (held.action.type() == redirect_key) {
        const Keymap& keymap = keyboard_.keymap();
        const Mods affect = held.action.redirected_mods();
        const Mods values = held.action.redirected_values();
        KeyboardState state = keyboard_.state();
        for (Bits* mods : {&state.modifiers.base, &state.modifiers.latched, &state.modifiers.locked,
                           &state.modifiers.effective, &state.lookup_modifiers, &state.grab_modifiers}) {
            *mods = merged(*mods, keymap.mask({0, affect.virtuals}), keymap.mask({0, values.virtuals}));
            *mods = merged(*mods, affect.real, values.real);
        }
        keyboard_.redirected_state_ = state;
    }
    report(event);
}

/// Decides what an action comes to, given the controls and the other keys that are down.
KeyActions::Held KeyActions::prepare(int keycode, Action action, Bits mods)
{
    const Controls& controls = keyboard_.controls();
    if ((MouseKeys::is_pointer_action(action) && !mouse_keys_.can_perform(action)) ||
        (action.type() == switch_screen && !switches_console(action)))
        action = {};
    const bool is_sticky =
        controls.has(bool_ctrl::sticky_keys) && (action.type() == set_mods || action.type() == set_group);
    if (is_sticky) {
        action.set_type(action.type() == set_mods ? latch_mods : latch_group);
        if (controls.access_x_options & ax_option::latch_to_lock)
            action.add_flags(Action::clear_locks | Action::latch_to_lock);
    }
    const bool has_mods = is_about_state(action) && !works_on_group(action);
    Held held{keycode, action, reported_key(keycode, action), has_mods ? mods : 0};
    held.is_sticky = is_sticky;
    for (auto& [code, other] : held_) {
        other.saw_press = true;
        if (other.action.is_iso_lock())
            make_locking(other, held);
    }
    return held;
}

void KeyActions::make_locking(Held& iso_lock, Held& other)
{
    namespace unaffected = x::xkb::sa_iso_lock_no_affect;
    static constexpr std::tuple<ActionType, ActionType, Bits> conversions[] = {
        {set_mods, lock_mods, unaffected::mods},    {latch_mods, lock_mods, unaffected::mods},
        {set_group, lock_group, unaffected::group}, {latch_group, lock_group, unaffected::group},
        {ptr_btn, lock_ptr_btn, unaffected::ptr},   {set_controls, lock_controls, unaffected::ctrls},
    };
    for (const auto& [from, to, kind] : conversions) {
        if (other.action.type() == from && !(iso_lock.action.unaffected() & kind)) {
            other.action.set_type(to);
            other.action.set_flags(other.action.has(Action::absolute) ? Action::absolute : 0);
            iso_lock.has_transformed = true;
        }
    }
}

void KeyActions::begin(Held& held, KeyboardState& state)
{
    const Action& action = held.action;
    Input& input = keyboard_.device().input;
    state.modifiers.base |= held.mods;
    if (works_on_group(action))
        begin_group(held, state);
    if (MouseKeys::is_pointer_action(action))
        held.button = mouse_keys_.press(held.keycode, action);

    switch (action.type()) {
    case lock_mods:
        held.to_undo = action.has(Action::no_unlock) ? 0 : state.modifiers.locked & held.mods;
        state.modifiers.locked |= action.has(Action::no_lock) ? 0 : held.mods;
        break;
    case iso_lock: lock_held_actions(held, state); break;
    case set_controls:
        held.to_undo = action.controls() & ~keyboard_.controls().enabled;
        switch_controls(held.to_undo, true, state);
        break;
    case lock_controls:
        held.to_undo = action.has(Action::no_unlock) ? 0 : action.controls() & keyboard_.controls().enabled;
        switch_controls(action.has(Action::no_lock) ? 0 : action.controls(), true, state);
        break;
    case switch_screen: input.signals.vt_requested.emit(action.screen()); break;
    case terminate: input.signals.termination_requested.emit(); break;
    default: break;
    }
}

void KeyActions::begin_group(Held& held, KeyboardState& state)
{
    int& group = held.action.type() == lock_group ? state.group.locked : state.group.base;
    const int step = held.action.group() - (held.action.has(Action::absolute) ? group : 0);
    group += step;
    held.group_step = held.action.type() == lock_group ? 0 : step;
}

/// An ISOLock also locks what the keys that went down before it have set.
void KeyActions::lock_held_actions(Held& iso_lock, KeyboardState& state)
{
    for (auto& [code, other] : held_) {
        const ActionType before = other.action.type();
        make_locking(iso_lock, other);
        if (other.action.type() == before)
            continue;
        other.to_undo = state.modifiers.locked & other.mods;
        other.button = 0;
        state.modifiers.locked |= other.mods;
        state.group.locked += other.group_step;
        state.group.base -= std::exchange(other.group_step, 0);
    }
}

/// Controls affect the state, so the state is set first and read back afterwards.
void KeyActions::switch_controls(Bits controls, bool on, KeyboardState& state)
{
    keyboard_.set_state(state);
    keyboard_.enable_controls(controls, on ? controls : 0);
    state = keyboard_.state();
}

void KeyActions::finish(int keycode, KeyboardState& state)
{
    const Held held = held_.extract(keycode).mapped();
    state.modifiers.base = 0;
    for (auto& [code, other] : held_) {
        other.saw_release = true;
        state.modifiers.base |= other.mods;
    }
    const ActionType type = held.action.type();
    if (works_on_group(held.action))
        finish_group(held, state);
    else if (is_about_state(held.action))
        finish_mods(held, state);
    else if (MouseKeys::is_pointer_action(held.action))
        mouse_keys_.release(keycode, held.action, held.button);
    else if (type == set_controls || type == lock_controls)
        switch_controls(held.to_undo, false, state);
}

void KeyActions::finish_mods(const Held& held, KeyboardState& state)
{
    auto& [base, latched, locked, effective] = state.modifiers;
    const Action& action = held.action;
    if (action.type() == lock_mods) {
        locked &= ~held.to_undo;
    } else if (action.is_iso_lock() && !held.has_transformed) {
        locked ^=
            held.mods & ((action.has(Action::no_lock) ? 0 : ~locked) | (action.has(Action::no_unlock) ? 0 : locked));
    } else if (action.type() == set_mods && !held.saw_press && !held.saw_release && action.has(Action::clear_locks)) {
        locked &= ~held.mods;
    } else if (action.type() == latch_mods && !held.saw_press) {
        const Bits to_unlock = action.has(Action::clear_locks) ? held.mods & locked : 0;
        const Bits to_lock = action.has(Action::latch_to_lock) ? held.mods & ~to_unlock & latched : 0;
        locked = (locked & ~to_unlock) | to_lock;
        latched = (latched | (held.mods & ~to_unlock)) & ~to_lock;
        if (held.is_sticky) {
            sticky_locks_ = (sticky_locks_ & ~to_unlock) | to_lock;
            keyboard_.give_feedback(ax_option::sticky_keys_fb, to_unlock ? "AX_StickyUnlock"
                                                               : to_lock ? "AX_StickyLock"
                                                                         : "AX_StickyLatch");
        }
    }
}

void KeyActions::finish_group(const Held& held, KeyboardState& state)
{
    auto& [base, latched, locked, effective] = state.group;
    const Action& action = held.action;
    base -= held.group_step;
    if (action.is_iso_lock()) {
        if (!held.has_transformed)
            locked = action.group() + (action.has(Action::absolute) ? 0 : locked);
        return;
    }
    if (action.type() == lock_group || held.saw_press || (action.type() == set_group && held.saw_release))
        return;
    if (action.has(Action::clear_locks) && locked != 0) {
        locked = 0;
    } else if (action.type() == latch_group) {
        const bool locks = action.has(Action::latch_to_lock) && latched != 0;
        locked += locks ? held.group_step : 0;
        latched += locks ? -held.group_step : held.group_step;
    }
}

void KeyActions::send_message(const Held& held, bool is_press) const
{
    if (held.action.type() != action_message ||
        !held.action.has(is_press ? message_flag::on_press : message_flag::on_release))
        return;
    const KeyboardState state = keyboard_.state();
    notify(keyboard_, event_type::action_message, 1,
           x::xkb::ActionMessageEvent{.keycode = held.keycode,
                                      .press = is_press,
                                      .key_event_follows = held.reported_key != 0,
                                      .mods = state.modifiers.effective,
                                      .group = state.group.effective,
                                      .message = held.action.message()});
}

} // namespace input::xkb
