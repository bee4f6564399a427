#include "input/grab/passive_grabs.hpp"
#include "input/xi/xi2_dialect.hpp"

namespace input::xi {
namespace {

constexpr auto xi2 = Dialect::Kind::xi2;

Grab make_grab(Input& input, Client& client, x::Id window, bool synchronous, const auto& request)
{
    Grab grab{
        .client = &client,
        .window = &client.find<Window>(window, Access::use),
        .dialect = &input.dialect(xi2),
        .mask = parse_mask(request.mask),
        .owner_events = request.owner_events,
        .freezes_device = synchronous,
        .freezes_others = request.paired_device_mode == x::GrabMode::sync,
    };
    grab.cursor = dix::share(client.find_unless_none<dix::Cursor>(request.cursor, Access::use));
    return grab;
}

/// Its modifiers are still to be set.
Trigger make_trigger(const Input& input, const auto& request)
{
    using enum EventType;
    constexpr std::array types{button_press, key_press, enter, focus_in, touch_begin, pinch_begin, swipe_begin};
    const DeviceSet devices{input, request.deviceid};
    if (request.grab_type > GrabType::keycode && request.detail != 0)
        throw x::BadValue{request.detail};
    Trigger trigger{types.at(static_cast<std::size_t>(request.grab_type)), devices.id()};
    // No device sends a code above 255, so a grab for one is never set off.
    if (request.detail < trigger.details.size())
        trigger.details = Trigger::one_or_all(request.detail == 0 ? std::nullopt : std::optional<int>{request.detail});
    return trigger;
}

/// Returns no combination for modifiers that no event can have.
CodeSet modifier_set(std::uint32_t modifiers)
{
    if (modifiers == modifier_mask::any)
        return Trigger::one_or_all(std::nullopt);
    return modifiers <= 0xff ? Trigger::one_or_all(modifiers) : CodeSet{};
}

XIGrabDeviceReply xi_grab(Input& input, Client& client, const XIGrabDevice& request)
{
    Device& device = find_device(input, request.deviceid);
    const Grab grab = make_grab(input, client, request.window, request.mode == x::GrabMode::sync, request);
    return {device.enabled ? grab_device(device, grab, Time::from_client(request.time))
                           : x::GrabStatus::already_grabbed};
}

void xi_ungrab(Input& input, Client& client, const XIUngrabDevice& request)
{
    ungrab_device(find_device(input, request.deviceid), client, xi2, Time::from_client(request.time));
}

XIPassiveGrabDeviceReply xi_grab_passively(Input& input, Client& client, const XIPassiveGrabDevice& request)
{
    Trigger trigger = make_trigger(input, request);
    const bool is_touch = request.grab_type == GrabType::touch_begin;
    if (is_touch && request.grab_mode != GrabMode22::touch)
        throw x::BadValue{static_cast<int>(request.grab_mode)};
    const Grab grab =
        make_grab(input, client, request.grab_window, !is_touch && request.grab_mode != GrabMode22::async, request);
    auto& grabs = grab.window->attachments.get<PassiveGrabs>();
    const CodeSet taken = grabs.taken_modifiers(trigger, grab);
    const Device* device = input.find_device(request.deviceid);
    const bool lacks_keys = request.grab_type == GrabType::keycode && device && !device->is_keyboard();
    XIPassiveGrabDeviceReply reply;
    for (const std::uint32_t modifiers : request.modifiers) {
        // As on X.Org, the core protocol's AnyModifier is accepted, and matches nothing.
        if (modifiers != x::mod_mask::any && modifier_set(modifiers).none())
            throw x::BadValue{modifiers};
        if (lacks_keys)
            reply.modifiers.push_back({modifiers, x::BadMatch::number});
        else if (const CodeSet wanted = modifier_set(modifiers); (wanted & taken).any())
            reply.modifiers.push_back({modifiers, x::BadAccess::number});
        else
            trigger.modifiers |= wanted;
    }
    grabs.add(trigger, grab);
    return reply;
}

void xi_ungrab_passively(Input& input, Client& client, const XIPassiveUngrabDevice& request)
{
    Trigger trigger = make_trigger(input, request);
    for (const std::uint32_t modifiers : request.modifiers)
        trigger.modifiers |= modifier_set(modifiers);
    remove_passive_grab(trigger, client, input.dialect(xi2), request.grab_window);
}

void xi_allow(Input& input, Client& client, const XIAllowEvents& request)
{
    Device& device = find_device(input, request.deviceid);
    // The modes that are not about touches are in the same order.
    if (request.event_mode < EventMode::accept_touch)
        return allow_events(device, client, xi2, static_cast<AllowMode>(request.event_mode),
                            Time::from_client(request.time));
    if (request.touch.size() < 2)
        throw x::BadLength{};
    input.pipeline.touches.accept_or_reject(device, request.touch[0], client,
                                            client.find<Window>(request.touch[1], Access::inspect),
                                            request.event_mode == EventMode::accept_touch);
}

} // namespace

void add_xi2_grab_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, xi_grab);
    table.on(input, xi_ungrab);
    table.on(input, xi_grab_passively);
    table.on(input, xi_ungrab_passively);
    table.on(input, xi_allow);
}

} // namespace input::xi
