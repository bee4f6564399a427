#include "input/xkb/keyboard.hpp"

#include "input/xkb/initial_keymap.hpp"
#include "input/xkb/key_actions.hpp"
#include "input/xkb/key_filter.hpp"
#include "input/xkb/notify.hpp"
#include "os/scope_exit.hpp"

#include <fmt/core.h>

namespace input {

using namespace xkb;

namespace {

constexpr Bits access_x_features = bool_ctrl::slow_keys | bool_ctrl::bounce_keys | bool_ctrl::sticky_keys |
                                   bool_ctrl::mouse_keys | bool_ctrl::access_x_keys;

/// Chooses among the names of a bell by whether one thing came on, one went off, or several changed.
std::string bell_name(std::string_view subject, Bits changed, Bits now)
{
    return fmt::format("AX_{}{}", subject, !std::has_single_bit(changed) ? "Change" : changed & now ? "On" : "Off");
}

bool same_repeats(const Keymap& a, const Keymap& b)
{
    return std::ranges::equal(a.keys, b.keys, {}, &Key::repeats, &Key::repeats);
}

void set_up_access_x(Controls& controls, const AccessX& wanted)
{
    const auto enable = [&](Bits control, bool on) {
        controls.enabled = on ? controls.enabled | control : controls.enabled & ~control;
    };
    enable(bool_ctrl::access_x_keys, wanted.has_keys);
    enable(bool_ctrl::access_x_timeout_mask, wanted.timeout_seconds != 0);
    enable(bool_ctrl::access_x_feedback_mask, wanted.has_feedback.value_or(true));
    Controls::Timeout& timeout = controls.timeout;
    timeout.seconds = wanted.timeout_seconds.value_or(timeout.seconds);
    timeout.controls = wanted.timeout_controls.value_or(timeout.controls) & bool_ctrl::all_bits;
    timeout.options = wanted.timeout_options.value_or(timeout.options) & ax_option::all_bits;
}

} // namespace

Keyboard::Keyboard(Device& device, const Keyboard* model)
    : device_{device}, filter_{std::make_unique<KeyFilter>(*this)}, actions_{std::make_unique<KeyActions>(*this)}
{
    if (!model) {
        const Settings& settings = device.input.settings;
        controls_.enabled &= ~(settings.auto_repeat ? 0 : bool_ctrl::repeat_keys);
        controls_.repeat_delay = static_cast<int>(settings.repeat_delay.count());
        controls_.repeat_interval = static_cast<int>(settings.repeat_interval.count());
        set_up_access_x(controls_, settings.access_x);
        sounds = settings.sounds;
        return;
    }
    keymap_ = model->keymap_;
    common_keymap_ = model->common_keymap_;
    controls_ = model->controls_;
    sounds = model->sounds;
    leds_ = model->leds_;
    explicit_leds_ = model->explicit_leds_;
    if (keymap_)
        state_ = derive_state({{.locked = model->state_.modifiers.locked}, {.locked = model->state_.group.locked}},
                              *keymap_, controls_);
}

Keyboard::~Keyboard() = default;

std::uint32_t Keyboard::modifiers_of(const CodeSet& keys) const
{
    const Keymap& current = keymap();
    Bits modifiers = 0;
    for (const int keycode : all_keys.indices())
        if (keys[keycode])
            modifiers |= current.keys[keycode].modmap.real;
    return modifiers;
}

void Keyboard::filter(Device& slave, int keycode, bool down)
{
    // A key can end the grab that a slave floats for, and so this keyboard.
    const auto alive = shared_from_this();
    down ? filter_->press(slave, keycode) : filter_->release(slave, keycode);
}

void Keyboard::process(Event& event, const std::function<void(Event&)>& report)
{
    const auto alive = shared_from_this();
    if (Device* source = device_.input.find_device(event.source_id); source && event.type == EventType::key_press)
        follow_source(*source);
    key_cause_ = Cause{event.detail, static_cast<int>(event.type)};
    const os::ScopeExit done{[this] { key_cause_.reset(); }};
    actions_->process(event, report);
}

void Keyboard::note_button(const Event& event)
{
    // No client has asked about a keyboard that has no keymap yet.
    if (!keymap_)
        return;
    key_cause_ = Cause{event.detail, static_cast<int>(event.type)};
    const os::ScopeExit done{[this] { key_cause_.reset(); }};
    actions_->process_button(event);
}

Cause Keyboard::cause() const
{
    const auto [major, minor] = device_.input.server.dispatcher.current_opcodes();
    return key_cause_.value_or(Cause{.request_major = major, .request_minor = minor});
}

const Keymap& Keyboard::keymap() const
{
    if (!keymap_)
        keymap_ = initial_keymap(device_.input);
    return *keymap_;
}

CodeSet Keyboard::repeating_keys() const
{
    CodeSet repeating;
    for (const int keycode : all_keys.indices())
        repeating[keycode] = keymap().keys[keycode].repeats;
    return repeating;
}

void Keyboard::change_keymap(Keymap keymap, MapParts touched)
{
    add_differences(touched, this->keymap(), keymap);
    const auto before = std::exchange(keymap_, std::make_shared<Keymap>(std::move(keymap)));
    announce_map(*this, touched);
    announce_controls(*this, same_repeats(*before, *keymap_) ? 0 : control::per_key_repeat, 0);
    announce_compat_map(*this, changed_group_compat(*before, *keymap_), {});
    announce_indicator_maps(*this, changed_indicator_maps(*before, *keymap_));
    set_state(state_);
}

void Keyboard::replace_keymap(Keymap keymap)
{
    // As on X.Org, which keys repeat is a control of the keyboard, and outlasts its keymap.
    for (const int keycode : all_keys.indices())
        keymap.keys[keycode].repeats = this->keymap().keys[keycode].repeats;
    keymap_ = std::make_shared<Keymap>(std::move(keymap));
    keymap_owner_ = {};
    common_keymap_.reset();
    for (const auto& device : device_.input.devices())
        if (device->keyboard() == this)
            drop_own_keymap(*device);
    announce_other_keymap();
}

void Keyboard::follow_source(Device& slave)
{
    // XTEST types in whatever layout its client has just read.
    if (slave.role != Device::Role::slave || keymap_owner_ == &slave)
        return;
    const auto own = own_keymap(slave);
    if (!own && !common_keymap_)
        return;
    // What clients have changed stays with the keymap that they saw.
    if (keymap_owner_)
        own_keymap(*keymap_owner_) = keymap_;
    if (!common_keymap_)
        common_keymap_ = keymap_ ? keymap_ : initial_keymap(device_.input);
    keymap_ = own ? own : std::exchange(common_keymap_, nullptr);
    keymap_owner_ = own ? &slave : nullptr;
    announce_other_keymap();
}

void Keyboard::announce_other_keymap()
{
    announce_new_keyboard(*this, x::xkb::nkn_detail::keycodes | x::xkb::nkn_detail::geometry);
    set_state(state_);
}

State Keyboard::full_state() const
{
    State state = derive_state(state_, keymap(), controls_);
    if (const Device* pointer = device_.paired())
        state.buttons = core_state({}, pointer->down);
    return state;
}

void Keyboard::set_state(const KeyboardState& parts)
{
    const State before = state_;
    state_.modifiers = parts.modifiers;
    state_.group = parts.group;
    state_ = full_state();
    announce_state(*this, state_, changed_parts(before, state_));
    update_leds();
}

void Keyboard::set_controls(const Controls& controls)
{
    const Bits changed = changed_controls(controls_, controls);
    const Bits toggled = controls_.enabled ^ controls.enabled;
    controls_ = controls;
    announce_controls(*this, changed, toggled);
    filter_->follow_controls();

    State parts = state_;
    if (toggled & ~controls_.enabled & bool_ctrl::sticky_keys) {
        // Nothing would undo these any more. Locks that a key of their own undoes stay.
        parts.modifiers.latched = 0;
        parts.modifiers.locked &= ~actions_->take_sticky_locks();
        parts.group.latched = 0;
    }
    if (toggled & ~controls_.enabled & bool_ctrl::mouse_keys)
        actions_->stop_mouse_keys();
    set_state(parts);
}

void Keyboard::enable_controls(Bits affect, Bits values)
{
    Controls controls = controls_;
    controls.enabled = merged(controls.enabled, affect, values);
    const Bits toggled = (controls.enabled ^ controls_.enabled) & access_x_features;
    set_controls(controls);
    if (toggled)
        give_feedback(ax_option::feature_fb, bell_name("Feature", toggled, controls.enabled));
}

void Keyboard::set_leds(Bits affect, Bits values)
{
    State parts = state_;
    Controls controls = controls_;
    for (const int index : positions(affect)) {
        const Indicator::Map& map = keymap().indicators[index].map;
        if (map.flags & im_flag::no_explicit)
            continue;
        const bool drives = map.flags & im_flag::led_drives_kb;
        if (drives)
            drive_keyboard(keymap(), map, values >> index & 1, parts, controls);
        if (!drives || (map.flags & im_flag::no_automatic))
            explicit_leds_ = merged(explicit_leds_, 1U << index, values);
    }
    set_state(parts);
    set_controls(controls);
}

void Keyboard::update_leds()
{
    const Bits before = std::exchange(leds_, explicit_leds_ | automatic_leds(keymap(), state_, controls_));
    if (leds_ == before)
        return;
    announce_leds(*this, leds_ ^ before);
    give_feedback(ax_option::indicator_fb, bell_name("Indicator", leds_ ^ before, leds_));
    show_leds();
}

void Keyboard::show_leds() const
{
    for (const auto& device : device_.input.devices())
        if (device->description.show_leds && device->keyboard() == this)
            device->description.show_leds({(leds_ & 1) != 0, (leds_ & 2) != 0, (leds_ & 4) != 0});
}

void Keyboard::ring_bell(const Bell& bell) const
{
    const int base = sounds.bell_percent;
    const int share = base * bell.percent / 100;
    notify(*this, event_type::bell_notify, 1,
           x::xkb::BellNotifyEvent{.percent = bell.percent < 0 ? base + share : base - share + bell.percent,
                                   .pitch = bell.pitch ? bell.pitch : sounds.bell_pitch,
                                   .duration = bell.duration ? bell.duration : sounds.bell_duration,
                                   .name = bell.name,
                                   .window = bell.window,
                                   .event_only = bell.event_only || !controls_.has(bool_ctrl::audible_bell_mask)});
}

void Keyboard::give_feedback(Bits option, std::string_view name) const
{
    if (controls_.has(bool_ctrl::access_x_feedback_mask) && (controls_.access_x_options & option))
        ring_bell({.name = device_.input.server.atoms.intern(name)});
}

} // namespace input
