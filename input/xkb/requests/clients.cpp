#include "dix/protocol/xinput.hpp"
#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

namespace flag = x::xkb::per_client_flag;

constexpr int major_version = 1;
constexpr int minor_version = 0;
constexpr Bits unsupported_feature = 0x8000;

x::xkb::UseExtensionReply use_extension(dix::Client& client, const x::xkb::UseExtension& request)
{
    // Version 0.65 was the last draft, and has the same protocol.
    const bool supported =
        request.wanted_major == major_version || (request.wanted_major == 0 && request.wanted_minor == 65);
    if (supported)
        client.attachments.get<ClientState>();
    return {supported, major_version, minor_version};
}

void select_events(const Call& call, const x::xkb::SelectEvents& request)
{
    struct Change {
        Bits type;
        Bits all;
        std::optional<Bits> affect;
        std::optional<Bits> values;
    };
    const auto& d = request.details;
    const Change changes[] = {
        {event_type::new_keyboard_notify, x::xkb::nkn_detail::all_bits, d.affect_new_keyboard, d.new_keyboard_details},
        {event_type::state_notify, x::xkb::state_part::all_bits, d.affect_state, d.state_details},
        {event_type::controls_notify, control::all_bits | bool_ctrl::all_bits, d.affect_ctrls, d.ctrl_details},
        {event_type::indicator_state_notify, ~Bits{0}, d.affect_indicator_state, d.indicator_state_details},
        {event_type::indicator_map_notify, ~Bits{0}, d.affect_indicator_map, d.indicator_map_details},
        {event_type::names_notify, name_detail::all_bits, d.affect_names, d.names_details},
        {event_type::compat_map_notify, x::xkb::cm_detail::all_bits, d.affect_compat, d.compat_details},
        {event_type::bell_notify, 1, d.affect_bell, d.bell_details},
        {event_type::action_message, 1, d.affect_msg_details, d.msg_details},
        {event_type::access_x_notify, x::xkb::axn_detail::all_bits, d.affect_access_x, d.access_x_details},
        {event_type::extension_device_notify, x::xkb::xi_feature::all_bits | unsupported_feature, d.affect_ext_dev,
         d.extdev_details},
    };
    // When a program deselects NewKeyboardNotify, Xlib both clears it and selects it for itself.
    if ((request.clear & request.select_all & ~event_type::new_keyboard_notify) ||
        ((request.clear | request.select_all) & ~request.affect_which))
        throw x::BadMatch{};

    Interest interest = call.state.interest_in(call.device);
    // For other events, Xlib leaves in these two fields whatever its buffer held.
    if (Bits& map = interest.details(event_type::map_notify); request.affect_which & event_type::map_notify) {
        if (request.affect_map & ~x::xkb::map_part::all_bits)
            throw x::BadValue{request.affect_map};
        map = checked_merge(map, request.affect_map, request.map);
    }
    for (const auto& [type, all, affect, values] : changes) {
        Bits& details = interest.details(type);
        if (affect && (*affect & ~all))
            throw x::BadValue{*affect};
        if (affect)
            details = checked_merge(details, *affect, *values);
        else if (request.affect_which & type)
            details = request.select_all & type ? all : 0;
    }
    // The state of the pointer's buttons is followed only once there is a keymap.
    if (call.device.is_keyboard() && interest.details(event_type::state_notify))
        call.keymap();
    call.state.interest_in(call.device) = interest;
}

x::xkb::PerClientFlagsReply per_client_flags(const Call& call, const x::xkb::PerClientFlags& request)
{
    call.keyboard();
    const Bits flags = checked_merge(call.state.flags, request.change, request.value);
    Interest& interest = call.state.interest_in(call.device);
    if (request.value & flag::auto_reset_controls) {
        if (request.auto_ctrls_values & ~request.auto_ctrls)
            throw x::BadMatch{};
        interest.reset_controls = checked_merge(interest.reset_controls, request.ctrls_to_change, request.auto_ctrls);
        interest.reset_values = merged(interest.reset_values, request.ctrls_to_change, request.auto_ctrls_values);
    } else if (request.change & flag::auto_reset_controls) {
        interest.reset_controls = interest.reset_values = 0;
    }
    call.state.flags = flags;
    call.client.attachments.get<ClientPreferences>().detectable_repeat = flags & flag::detectable_auto_repeat;
    return {.supported = flag::all_bits,
            .value = flags,
            .auto_ctrls = interest.reset_controls,
            .auto_ctrls_values = interest.reset_values};
}

void reset_controls(const dix::Client& client)
{
    if (const auto* state = client.attachments.find<ClientState>())
        for (const Interest& interest : state->interests)
            if (interest.device && interest.reset_controls)
                keyboard_of(*interest.device)->enable_controls(interest.reset_controls, interest.reset_values);
}

/// The server has no debugging flags or controls, which the reply says.
x::xkb::SetDebuggingFlagsReply set_debugging_flags(dix::Client&, const x::xkb::SetDebuggingFlags&)
{
    return {};
}

} // namespace

Keyboard& Call::keyboard() const
{
    if (!device.is_keyboard())
        throw x::xkb::BadKeyboard{x::xkb::error::bad_class << 24 | device.id};
    return *keyboard_of(device);
}

ClientState& state_of(const dix::Client& client)
{
    auto* state = client.attachments.find<ClientState>();
    if (!state)
        throw x::BadAccess{};
    return *state;
}

Device& find_device(const Input& input, const dix::Client& client, int device_spec)
{
    if (device_spec == x::xkb::id::use_core_kbd)
        return input.keyboard_for(client);
    if (device_spec == x::xkb::id::use_core_ptr)
        return input.pointer_for(client);
    Device* device = input.find_device(device_spec);
    if (!device)
        throw x::xinput::BadDevice{x::xkb::error::bad_device << 24 | device_spec};
    return *device;
}

void add_client_requests(Input& input)
{
    input.server.requests.on(use_extension);
    input.server.requests.on(set_debugging_flags);
    serve(input, select_events);
    serve(input, per_client_flags);
    input.keep(input.server.signals.client_closing.subscribe(reset_controls));
}

} // namespace input::xkb
