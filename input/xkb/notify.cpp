#include "input/xkb/notify.hpp"

#include "input/input.hpp"
#include "input/xkb/client_state.hpp"

namespace input::xkb {
namespace {

/// The IDs under which a client selects one of some details of an event about the device.
std::vector<int> selected_ids(const dix::Client& client, const Device& device, Bits type, Bits details)
{
    std::vector<int> ids;
    if (const auto* state = client.attachments.find<ClientState>()) {
        for (const Interest& interest : state->interests) {
            const Device* named = interest.device.get();
            if (named && (interest.details(type) & details) &&
                (named == &device || (named->is_keyboard() && named->master == &device)))
                ids.push_back(named->id);
        }
    }
    return ids;
}

void add_cause(auto& event, const Keyboard& keyboard)
{
    const Cause cause = keyboard.cause();
    event.keycode = cause.keycode;
    event.event_type = cause.event_type;
    event.request_major = cause.request_major;
    event.request_minor = cause.request_minor;
}

x::xkb::MapNotifyEvent map_event(int device_id, const MapParts& changes)
{
    x::xkb::MapNotifyEvent event{.time = dix::Time::now().timestamp(),
                                 .device_id = device_id,
                                 .changed = changes.parts,
                                 .min_key_code = dix::min_keycode,
                                 .max_key_code = dix::max_keycode,
                                 .virtual_mods = changes.virtual_mods};
    const auto fill = [&](Bits part, int& first, int& count) {
        first = changes.range(part).first;
        count = changes.range(part).count;
    };
    fill(map_part::key_types, event.first_type, event.n_types);
    fill(map_part::key_syms, event.first_key_sym, event.n_key_syms);
    fill(map_part::key_actions, event.first_key_act, event.n_key_acts);
    fill(map_part::key_behaviors, event.first_key_behavior, event.n_key_behavior);
    fill(map_part::explicit_components, event.first_key_explicit, event.n_key_explicit);
    fill(map_part::modifier_map, event.first_mod_map_key, event.n_mod_map_keys);
    fill(map_part::virtual_mod_map, event.first_v_mod_map_key, event.n_v_mod_map_keys);
    return event;
}

std::vector<x::MappingNotifyEvent> core_events(const MapParts& changes)
{
    std::vector<x::MappingNotifyEvent> events;
    if (const Range keys = changes.range(map_part::key_syms); changes.parts & map_part::key_syms)
        events.push_back({x::Mapping::keyboard, keys.first, keys.count});
    if (changes.parts & map_part::modifier_map)
        events.push_back({x::Mapping::modifier});
    return events;
}

/// As on X.Org, a client that selects XKB's events gets core events only along with XKB's MapNotify. One that selects
/// none is treated as a core client, which the X Test Suite needs, because Xlib turns XKB on unasked.
bool selects_xkb_events(const dix::Client& client)
{
    const auto* state = client.attachments.find<ClientState>();
    return state && std::ranges::any_of(state->interests, [](const Interest& interest) {
               return interest.selected != Interest{}.selected;
           });
}

/// For a new keyboard, clients of XKB have had NewKeyboardNotify, and get nothing more.
void announce_mapping(const Keyboard& keyboard, const MapParts& changes, bool is_new_keyboard)
{
    const Device& device = keyboard.device();
    const auto core = core_events(changes);
    for (const auto& event : core)
        device.input.attachments.get<KeyboardSignals>().mapping_changed.emit(keyboard, event);
    for (const auto& client : device.input.server.dispatcher.clients()) {
        const auto ids = selected_ids(*client, device, event_type::map_notify, is_new_keyboard ? 0 : changes.parts);
        for (const int id : ids)
            client->send(map_event(id, changes));
        if (&device.input.keyboard_for(*client) == &device && (!ids.empty() || !selects_xkb_events(*client)))
            for (const auto& event : core)
                client->send(event);
    }
}

} // namespace

void notify_each(const Device& device, Bits type, Bits details, const std::function<wire::Event(int)>& event_for)
{
    if (details == 0)
        return;
    for (const auto& client : device.input.server.dispatcher.clients())
        for (const int id : selected_ids(*client, device, type, details))
            client->send(event_for(id));
}

void announce_state(const Keyboard& keyboard, const State& state, Bits changed)
{
    x::xkb::StateNotifyEvent event{.mods = state.modifiers.effective,
                                   .base_mods = state.modifiers.base,
                                   .latched_mods = state.modifiers.latched,
                                   .locked_mods = state.modifiers.locked,
                                   .group = state.group.effective,
                                   .base_group = state.group.base,
                                   .latched_group = state.group.latched,
                                   .locked_group = state.group.locked,
                                   .compat_state = state.compat,
                                   .grab_mods = state.grab_modifiers,
                                   .compat_grab_mods = state.compat_grab,
                                   .lookup_mods = state.lookup_modifiers,
                                   .compat_loockup_mods = state.compat_lookup,
                                   .ptr_btn_state = state.buttons,
                                   .changed = changed};
    add_cause(event, keyboard);
    notify(keyboard, event_type::state_notify, changed, event);
}

void announce_controls(const Keyboard& keyboard, Bits changed, Bits toggled)
{
    x::xkb::ControlsNotifyEvent event{.num_groups = keyboard.keymap().group_count(),
                                      .changed_controls = changed,
                                      .enabled_controls = keyboard.controls().enabled,
                                      .enabled_control_changes = toggled};
    add_cause(event, keyboard);
    notify(keyboard, event_type::controls_notify, changed, event);
}

void announce_leds(const Keyboard& keyboard, Bits changed)
{
    notify(keyboard, event_type::indicator_state_notify, changed,
           x::xkb::IndicatorStateNotifyEvent{.state = keyboard.leds(), .state_changed = changed});
    if (changed)
        announce_led_feedback(keyboard, x::xkb::xi_feature::indicator_state);
}

void announce_indicator_maps(const Keyboard& keyboard, Bits changed)
{
    notify(keyboard, event_type::indicator_map_notify, changed,
           x::xkb::IndicatorMapNotifyEvent{.state = keyboard.leds(), .map_changed = changed});
}

void announce_compat_map(const Keyboard& keyboard, Bits groups, Range interpretations)
{
    const Bits details =
        (groups ? x::xkb::cm_detail::group_compat : 0) | (interpretations.count ? x::xkb::cm_detail::sym_interp : 0);
    notify(keyboard, event_type::compat_map_notify, details,
           x::xkb::CompatMapNotifyEvent{.changed_groups = groups,
                                        .first_si = interpretations.first,
                                        .n_si = interpretations.count,
                                        .n_total_si = static_cast<int>(keyboard.keymap().interpretations.size())});
}

void announce_led_feedback(const Keyboard& keyboard, Bits reason)
{
    Bits defined = 0;
    for (int index = 0; const auto& [name, map] : keyboard.keymap().indicators)
        defined |= Bits{name != x::none || map != Indicator::Map{}} << index++;
    notify(keyboard, event_type::extension_device_notify, reason,
           x::xkb::ExtensionDeviceNotifyEvent{.reason = reason,
                                              .leds_defined = defined,
                                              .led_state = keyboard.leds(),
                                              .supported = x::xkb::xi_feature::all_bits});
}

void announce_map(const Keyboard& keyboard, const MapParts& changes)
{
    announce_mapping(keyboard, changes, false);
}

void announce_new_keyboard(const Keyboard& keyboard, Bits changed)
{
    const Cause cause = keyboard.cause();
    notify_each(keyboard.device(), event_type::new_keyboard_notify, changed, [&](int id) {
        return x::xkb::NewKeyboardNotifyEvent{dix::Time::now().timestamp(),
                                              id,
                                              id,
                                              dix::min_keycode,
                                              dix::max_keycode,
                                              dix::min_keycode,
                                              dix::max_keycode,
                                              cause.request_major,
                                              cause.request_minor,
                                              changed};
    });
    if (changed & x::xkb::nkn_detail::keycodes)
        announce_mapping(keyboard, MapParts::everything(keyboard.keymap(), map_part::all_bits), true);
}

} // namespace input::xkb
