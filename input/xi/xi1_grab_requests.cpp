#include "input/core/core.hpp"
#include "input/xi/xi1_dialect.hpp"

namespace input::xi {
namespace {

constexpr auto xi1 = Dialect::Kind::xi1;

Grab make_grab(Device& device, Client& client, const auto& request)
{
    return {
        .client = &client,
        .window = &client.find<Window>(request.grab_window, Access::use),
        .dialect = &device.input.dialect(xi1),
        .mask = parse_classes_of(device, request.classes),
        .owner_events = request.owner_events == GrabOwner::owner,
        .freezes_device = request.this_device_mode == x::GrabMode::sync,
        .freezes_others = request.other_device_mode == x::GrabMode::sync,
    };
}

Trigger trigger_for(Input& input, const auto& request, EventType type, int detail)
{
    const Device& device = type == EventType::key_press ? find_keyboard(input, request.grabbed_device)
                                                        : find_pointer(input, request.grabbed_device);

    Trigger trigger = core_trigger(type, detail, request.modifiers);
    trigger.device_id = device.id;
    if (request.modifier_device != modifier_device::use_x_keyboard)
        trigger.modifier_device = &find_keyboard(input, request.modifier_device);
    return trigger;
}

void grab_passively(Input& input, Client& client, const auto& request, EventType type, int detail)
{
    const Trigger trigger = trigger_for(input, request, type, detail);
    add_passive_grab(trigger, make_grab(find_device(input, trigger.device_id), client, request));
}

GrabDeviceReply grab(Input& input, Client& client, const GrabDevice& request)
{
    Device& device = find_device(input, request.device_id);
    return {grab_device(device, make_grab(device, client, request), Time::from_client(request.time))};
}

void ungrab(Input& input, Client& client, const UngrabDevice& request)
{
    ungrab_device(find_device(input, request.device_id), client, xi1, Time::from_client(request.time));
}

void grab_key(Input& input, Client& client, const GrabDeviceKey& request)
{
    grab_passively(input, client, request, EventType::key_press, request.key);
}

void ungrab_key(Input& input, Client& client, const UngrabDeviceKey& request)
{
    remove_passive_grab(trigger_for(input, request, EventType::key_press, request.key), client, input.dialect(xi1),
                        request.grab_window);
}

void grab_button(Input& input, Client& client, const GrabDeviceButton& request)
{
    grab_passively(input, client, request, EventType::button_press, request.button);
}

void ungrab_button(Input& input, Client& client, const UngrabDeviceButton& request)
{
    remove_passive_grab(trigger_for(input, request, EventType::button_press, request.button), client,
                        input.dialect(xi1), request.grab_window);
}

void allow(Input& input, Client& client, const AllowDeviceEvents& request)
{
    // The modes are in the same order.
    allow_events(find_device(input, request.device_id), client, xi1, static_cast<AllowMode>(request.mode),
                 Time::from_client(request.time));
}

/// Closing a device ends all that the client had asked of it.
void close_device(Input& input, Client& client, const CloseDevice& request)
{
    Device& device = find_device(input, request.device_id);
    ungrab_device(device, client, xi1, Time::now());
    for (const auto& screen : input.server.screens) {
        screen->root().visit([&](Window& window) {
            if (auto* selections = window.attachments.find<Xi1Selections>())
                selections->set(client, device, 0);
            if (auto* grabs = window.attachments.find<PassiveGrabs>())
                for (const EventType type : {EventType::key_press, EventType::button_press})
                    grabs->remove({type, device.id, CodeSet{}.set(), CodeSet{}.set()}, client, input.dialect(xi1));
        });
    }
}

} // namespace

void add_xi1_grab_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, grab);
    table.on(input, ungrab);
    table.on(input, grab_key);
    table.on(input, ungrab_key);
    table.on(input, grab_button);
    table.on(input, ungrab_button);
    table.on(input, allow);
    table.on(input, close_device);
}

} // namespace input::xi
