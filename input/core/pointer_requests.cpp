#include "input/core/core.hpp"
#include "input/device/source.hpp"
#include "input/input.hpp"

namespace input {
namespace {

using dix::Access;
using dix::Client;
using dix::Time;
using dix::Window;

x::QueryPointerReply query_pointer(Input& input, Client& client, const x::QueryPointer& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    Device& pointer = input.pointer_for(client);
    stop_motion_hint(pointer, client);
    const auto now = pointer_fields<x::MotionNotifyEvent>(pointer.event_now(EventType::motion), window,
                                                          window.child_towards(*pointer.sprite().window));
    return {now.same_screen, now.root, now.child, now.root_x, now.root_y, now.event_x, now.event_y, now.state};
}

x::GetMotionEventsReply get_motion_events(Input& input, Client& client, const x::GetMotionEvents& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    Device& pointer = input.pointer_for(client);
    stop_motion_hint(pointer, client);
    const Time start = Time::from_client(request.start);
    const Time stop = Time::from_client(request.stop);
    x::GetMotionEventsReply reply;
    for (const auto& [time, position, source] : pointer.sprite().history) {
        const render::Point point = position.pixel() - window.origin();
        if (start <= time && time <= stop && position.screen == &window.screen() &&
            window.outer_bounds().contains(point))
            reply.events.push_back({time.timestamp(), point.x, point.y});
    }
    return reply;
}

void warp(Input& input, Client& client, const x::WarpPointer& request)
{
    // As on X.Org, the warp counts as a motion of the slave that was last used.
    Device& master = input.pointer_for(client);
    Device* slave = master.last_source.get();
    warp_pointer(slave && slave->master == &master && slave->enabled ? *slave : master, client,
                 {request.src_window,
                  request.dst_window,
                  {request.src_x, request.src_y},
                  {request.src_width, request.src_height},
                  {request.dst_x, request.dst_y}});
}

x::SetPointerMappingReply set_pointer_mapping(Input& input, Client& client, const x::SetPointerMapping& request)
{
    const x::MappingStatus status = set_button_map(input.pointer_for(client), request.map, true);
    if (status == x::MappingStatus::success)
        input.server.broadcast(x::MappingNotifyEvent{x::Mapping::pointer});
    return {status};
}

x::GetPointerMappingReply get_pointer_mapping(Input& input, Client& client, const x::GetPointerMapping&)
{
    return {input.pointer_for(client).button_map};
}

void change_pointer_control(Input& input, Client& client, const x::ChangePointerControl& request)
{
    const auto given = [](bool wanted, int value) { return wanted ? std::optional{value} : std::nullopt; };
    Device& master = input.pointer_for(client);
    change_acceleration(master, given(request.do_acceleration, request.acceleration_numerator),
                        given(request.do_acceleration, request.acceleration_denominator),
                        given(request.do_threshold, request.threshold));
    for (const auto& device : input.devices())
        if (device->master == &master)
            device->acceleration = master.acceleration;
}

x::GetPointerControlReply get_pointer_control(Input& input, Client& client, const x::GetPointerControl&)
{
    const auto [numerator, denominator, threshold] = input.pointer_for(client).acceleration;
    return {numerator, denominator, threshold};
}

} // namespace

void warp_pointer(Device& pointer, Client& client, const Warp& warp)
{
    const auto* target = client.find_unless_none<Window>(warp.target_window, Access::inspect);
    const Sprite& sprite = pointer.sprite();
    if (const auto* source = client.find_unless_none<Window>(warp.source_window, Access::inspect)) {
        render::Box box = render::Box::at(warp.source_corner, warp.source_size);
        box.x2 = box.width() == 0 ? source->size().width : box.x2;
        box.y2 = box.height() == 0 ? source->size().height : box.y2;
        if (!source->holds(*sprite.window) || !box.contains(sprite.position.pixel() - source->origin()))
            return;
    }
    const render::Point to = (target ? target->origin() : sprite.physical.pixel()) + warp.offset;
    warp_pointer_to(pointer, {target ? &target->screen() : sprite.physical.screen, 1.0 * to.x, 1.0 * to.y});
}

x::MappingStatus set_button_map(Device& pointer, wire::Bytes map, bool unique)
{
    if (map.size() != pointer.button_map.size())
        throw x::BadValue{map.size()};
    for (const std::uint8_t button : map)
        if (unique && button != 0 && std::ranges::count(map, button) > 1)
            throw x::BadValue{button};
    for (std::size_t i = 0; i < map.size(); ++i)
        if (map[i] != pointer.button_map[i] && pointer.down[pointer.button_map[i]])
            return x::MappingStatus::busy;
    pointer.button_map.assign(map.begin(), map.end());
    return x::MappingStatus::success;
}

void change_acceleration(Device& pointer, std::optional<int> numerator, std::optional<int> denominator,
                         std::optional<int> threshold)
{
    const auto resolve = [&](std::optional<int> value, int Acceleration::* member, int least) {
        if (value && *value != -1 && *value < least)
            throw x::BadValue{*value};
        return value == -1 ? pointer.input.settings.acceleration.*member : value.value_or(pointer.acceleration.*member);
    };
    pointer.acceleration = {resolve(numerator, &Acceleration::numerator, 0),
                            resolve(denominator, &Acceleration::denominator, 1),
                            resolve(threshold, &Acceleration::threshold, 0)};
}

void add_pointer_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, query_pointer);
    table.on(input, get_motion_events);
    table.on(input, warp);
    table.on(input, set_pointer_mapping);
    table.on(input, get_pointer_mapping);
    table.on(input, change_pointer_control);
    table.on(input, get_pointer_control);
}

} // namespace input
