#include "input/xkb/key_actions.hpp"
#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

namespace feature = x::xkb::xi_feature;

constexpr Bits led_features = feature::indicator_names | feature::indicator_maps | feature::indicator_state;

/// Their indices, from zero. Throws BadValue for buttons that the device lacks.
Range checked_buttons(const Device& device, Range buttons)
{
    if (buttons.end() > std::ssize(device.button_map))
        throw x::BadValue{buttons.first};
    return buttons;
}

void add_button_actions(x::xkb::GetDeviceInfoReply& reply, Device& device, Range wanted)
{
    const auto& actions = device.attachments.get<ButtonActions>().actions;
    Range bound;
    for (const int index : wanted.indices())
        if (index < std::ssize(actions) && actions[index].type() != ActionType::no_action)
            bound.include({index, 1});
    reply.first_btn_wanted = wanted.first;
    reply.n_btns_wanted = wanted.count;
    reply.first_btn_rtrn = bound.first;
    for (const int index : bound.indices())
        reply.btn_actions.push_back({actions[index].bytes});
}

/// As on X.Org, the names and maps come whichever feature of the indicators was asked for.
x::xkb::DeviceLedInfo describe_leds(const Keyboard& keyboard)
{
    const Keymap& keymap = keyboard.keymap();
    x::xkb::DeviceLedInfo info{.phys_indicators = keymap.physical_indicators, .state = keyboard.leds()};
    for (int index = 0; index < indicator_count; ++index) {
        const auto& [name, map] = keymap.indicators[index];
        if (name != x::none) {
            info.names_present |= 1U << index;
            info.names.push_back(name);
        }
        if (map != Indicator::Map{})
            info.maps_present |= 1U << index;
    }
    info.maps = describe_indicators(keymap, info.maps_present).maps;
    return info;
}

x::xkb::GetDeviceInfoReply get_device_info(const Call& call, const x::xkb::GetDeviceInfo& request)
{
    namespace id = x::xkb::id;
    const bool is_keyboard = call.device.is_keyboard();
    const int buttons = static_cast<int>(call.device.button_map.size());
    x::xkb::GetDeviceInfoReply reply{.present = request.wanted & (is_keyboard ? led_features : feature::button_actions),
                                     .supported = feature::button_actions | led_features,
                                     .total_btns = buttons,
                                     .has_own_state = is_keyboard,
                                     .dflt_kbd_fb = is_keyboard ? 0 : static_cast<int>(id::xi_none),
                                     .dflt_led_fb = id::xi_none,
                                     .name = call.device.description.name};
    if (reply.present & feature::button_actions)
        add_button_actions(reply, call.device,
                           request.all_buttons
                               ? Range{0, buttons}
                               : checked_buttons(call.device, {request.first_button, request.n_buttons}));
    if (reply.present & led_features) {
        check_led_feedback(request.led_class == id::all_xi_class ? 0 : request.led_class,
                           request.led_id == id::all_xi_id ? 0 : request.led_id);
        reply.leds.push_back(describe_leds(call.keyboard()));
    }
    return reply;
}

void set_leds(const Call& call, const x::xkb::SetDeviceInfo& request)
{
    if (!call.device.is_keyboard())
        throw x::BadMatch{};
    Keymap keymap = call.keymap();
    for (const x::xkb::DeviceLedInfo& info : request.leds) {
        check_led_feedback(info.led_class, info.led_id);
        // An indicator that is left out loses its name, or its map.
        for (int index = 0, names = 0, maps = 0; index < indicator_count; ++index) {
            auto& [name, map] = keymap.indicators[index];
            if (request.change & feature::indicator_names)
                name = info.names_present >> index & 1 ? checked_name(call.atoms(), info.names[names++]) : x::none;
            if (request.change & feature::indicator_maps)
                map = info.maps_present >> index & 1 ? indicator_map(info.maps[maps++]) : Indicator::Map{};
        }
    }
    change_indicators(call.keyboard(), std::move(keymap));
    if (const Bits state = request.leds.back().state; request.change & feature::indicator_state)
        call.keyboard().set_leds(state ^ call.keyboard().leds(), state);
}

void set_device_info(const Call& call, const x::xkb::SetDeviceInfo& request)
{
    const Range buttons =
        request.change & feature::button_actions
            ? checked_buttons(call.device, {request.first_btn, static_cast<int>(request.btn_actions.size())})
            : Range{};
    if ((request.change & led_features) && !request.leds.empty())
        set_leds(call, request);
    if (buttons.count == 0)
        return;
    auto& actions = call.device.attachments.get<ButtonActions>().actions;
    actions.resize(call.device.button_map.size());
    for (const int index : buttons.indices())
        actions[index].bytes = request.btn_actions[index - buttons.first].bytes;
    notify(call.device, event_type::extension_device_notify, feature::button_actions,
           x::xkb::ExtensionDeviceNotifyEvent{.reason = feature::button_actions,
                                              .first_button = buttons.first,
                                              .n_buttons = buttons.count,
                                              .supported = feature::all_bits});
}

} // namespace

void add_device_requests(Input& input)
{
    serve(input, get_device_info);
    serve(input, set_device_info);
}

} // namespace input::xkb
