#include "input/core/core.hpp"
#include "input/focus/focus.hpp"
#include "input/xi/xi1_dialect.hpp"

namespace input::xi {
namespace {

void select_extension_event(Input& input, Client& client, const SelectExtensionEvent& request)
{
    auto& selections = client.find<Window>(request.window, Access::inspect).attachments.get<Xi1Selections>();
    const auto masks = parse_classes(input, request.classes);
    for (const auto& [device, mask] : masks)
        if (selections.is_taken(client, *device, mask & bit_of_class(variant::button_grab)))
            throw x::BadAccess{};
    for (const auto& [device, mask] : masks)
        selections.set(client, *device, mask);
    if (std::ranges::count(request.classes, presence_class) > 0)
        selections.presence.select(client, 1);
}

GetSelectedExtensionEventsReply get_selected(Input& input, Client& client, const GetSelectedExtensionEvents& request)
{
    const auto& selections = client.find<Window>(request.window, Access::inspect).attachments.get<Xi1Selections>();
    GetSelectedExtensionEventsReply reply;
    for (const auto& device : input.devices()) {
        Mask all = 0;
        selections.for_each(*device, [&](const Client& selector, Mask mask) {
            all |= mask;
            if (&selector == &client)
                append_classes(reply.this_classes, device->id, mask);
        });
        append_classes(reply.all_classes, device->id, all);
    }
    return reply;
}

void change_dont_propagate_list(Input& input, Client& client, const ChangeDeviceDontPropagateList& request)
{
    auto& do_not_propagate =
        client.find<Window>(request.window, Access::manage).attachments.get<Xi1Selections>().do_not_propagate;
    if (request.mode != propagate_mode::add_to_list && request.mode != propagate_mode::delete_from_list)
        throw BadMode{request.mode};
    Mask propagating = bit_of_class(ProximityInEvent::code) | bit_of_class(ProximityOutEvent::code);
    for (int code = DeviceKeyPressEvent::code; code <= DeviceMotionNotifyEvent::code; ++code)
        propagating |= bit_of_class(code);
    for (int each = 1; each <= variant::button_motion; ++each)
        propagating |= bit_of_class(each);
    const auto masks = parse_classes(input, request.classes);
    if (std::ranges::any_of(masks, [&](const auto& entry) { return (entry.second & ~propagating) != 0; }))
        throw BadClass{};

    for (const auto& [device, mask] : masks) {
        const Mask before = input.dialect(Dialect::Kind::xi1)
                                .do_not_propagate(client.find<Window>(request.window, Access::manage), *device);
        std::erase_if(do_not_propagate,
                      [gone = device](const auto& entry) { return !entry.first || entry.first == gone; });
        do_not_propagate.emplace_back(device,
                                      request.mode == propagate_mode::add_to_list ? before | mask : before & ~mask);
    }
}

GetDeviceDontPropagateListReply get_dont_propagate_list(Client& client, const GetDeviceDontPropagateList& request)
{
    GetDeviceDontPropagateListReply reply;
    for (const auto& [device, mask] :
         client.find<Window>(request.window, Access::inspect).attachments.get<Xi1Selections>().do_not_propagate)
        if (device)
            append_classes(reply.classes, device->id, mask);
    return reply;
}

void send_extension_event(Input& input, Client& client, const SendExtensionEvent& request)
{
    Device& device = find_device(input, request.device_id);
    std::vector<wire::Event> events;
    for (const SentEvent sent : request.events) {
        wire::Event& event = events.emplace_back(input.server.requests.parse_event(sent.bytes, client.order()));
        if (event.code() <= x::MappingNotifyEvent::code)
            throw x::BadValue{event.code()};
        event.bytes[0] |= wire::Event::sent_flag;
    }
    Mask mask = parse_classes_of(device, request.classes);
    const auto send_all = [&](Client& receiver) {
        for (const wire::Event& event : events)
            receiver.send(event);
    };

    const auto [first, last] = resolve_destination(device, client, request.destination);
    if (first && mask == 0) {
        if (Client* creator = input.server.resources.owner_of(first->id())->client)
            send_all(*creator);
        return;
    }
    const Dialect& dialect = input.dialect(Dialect::Kind::xi1);
    bool delivered = false;
    for (const Window* window = first; window; window = window->parent()) {
        dialect.for_each_selection(*window, device, [&](Client& receiver, Mask selected) {
            if (selected & mask) {
                send_all(receiver);
                delivered = true;
            }
        });
        if (delivered || !request.propagate || window == last)
            return;
        mask &= ~dialect.do_not_propagate(*window, device);
    }
}

GetDeviceMotionEventsReply get_motion_events(Input& input, Client& client, const GetDeviceMotionEvents& request)
{
    Device& device = find_pointer(input, request.device_id);
    stop_motion_hint(device, client);
    const Time start = Time::from_client(request.start);
    const Time stop = Time::from_client(request.stop);
    GetDeviceMotionEventsReply reply{.num_axes = 2, .device_mode = ValuatorMode::absolute};
    for (const auto& [time, position, source_id] : device.sprite().history) {
        if (time < start || stop < time || (!device.is_master() && source_id != device.id))
            continue;
        const render::Point pixel = position.pixel();
        reply.events.insert(reply.events.end(), {time.timestamp(), static_cast<std::uint32_t>(pixel.x),
                                                 static_cast<std::uint32_t>(pixel.y)});
        ++reply.num_events;
    }
    return reply;
}

GetDeviceFocusReply get_device_focus(Input& input, Client&, const GetDeviceFocus& request)
{
    const Focus& focus = find_focusable(input, request.device_id).focus;
    return {focus.target.id(), focus.last_change.timestamp(), static_cast<int>(focus.revert_to)};
}

void set_device_focus(Input& input, Client& client, const SetDeviceFocus& request)
{
    Device& device = find_focusable(input, request.device_id);
    // A master has no keyboard above it to follow.
    const std::uint32_t last = device.is_master() ? x::input_focus::parent : x::input_focus::follow_keyboard;
    if (request.revert_to > static_cast<int>(last))
        throw x::BadValue{request.revert_to};
    set_focus(device, FocusTarget::from_client(client, request.focus, last), request.revert_to,
              Time::from_client(request.time));
}

} // namespace

void add_xi1_event_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, select_extension_event);
    table.on(input, get_selected);
    table.on(input, change_dont_propagate_list);
    table.on(get_dont_propagate_list);
    table.on(input, send_extension_event);
    table.on(input, get_motion_events);
    table.on(input, get_device_focus);
    table.on(input, set_device_focus);
}

} // namespace input::xi
