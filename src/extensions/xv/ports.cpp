#include "dix/window/window.hpp"
#include "src/extensions/xv/frame.hpp"
#include "src/extensions/xv/port.hpp"

namespace extensions::xv {
namespace {

constexpr int port_count = 32;
constexpr std::string_view colors_attribute = "XV_ITURBT_709";

struct Adaptor {
    x::Id first_port = x::none;
};

x::xv::QueryAdaptorsReply query_adaptors(Client& client, const x::xv::QueryAdaptors& request)
{
    dix::Screen& screen = client.find<dix::Window>(request.window, Access::inspect).screen();
    std::vector<x::xv::Format> formats;
    for (const dix::Visual& visual : screen.visuals())
        if (visual.kind == x::VisualClass::true_color && visual.depth > 8)
            formats.push_back({visual.id, visual.depth});
    if (formats.empty())
        return {};

    x::Id& first_port = screen.root().attachments.get<Adaptor>().first_port;
    if (first_port == x::none) {
        dix::ResourceTable& resources = client.server().resources;
        first_port = resources.create<Port>(resources.next_server_id(), screen).id();
        for (int i = 1; i < port_count; ++i)
            resources.create<Port>(resources.next_server_id(), screen);
    }
    return {{{first_port, port_count, x::xv::type::input_mask | x::xv::type::image_mask, "Xebec images", formats}}};
}

x::xv::QueryEncodingsReply query_encodings(Client& client, const x::xv::QueryEncodings& request)
{
    client.find<Port>(request.port, Access::inspect);
    return {{{0, longest_frame_side, longest_frame_side, {1, 1}, "XV_IMAGE"}}};
}

x::xv::GrabPortReply grab_port(Client& client, const x::xv::GrabPort& request)
{
    auto& port = client.find<Port>(request.port, Access::use);
    const auto time = dix::Time::from_client(request.time);
    if (port.grabber && port.grabber != &client)
        return {x::xv::GrabPortStatus::already_grabbed};
    if (!time.is_between_now_and(port.last_use))
        return {x::xv::GrabPortStatus::invalid_time};
    port.grabber = &client;
    port.last_use = time;
    return {x::xv::GrabPortStatus::success};
}

void ungrab_port(Client& client, const x::xv::UngrabPort& request)
{
    auto& port = client.find<Port>(request.port, Access::use);
    if (port.grabber == &client && dix::Time::from_client(request.time).is_between_now_and(port.last_use))
        port.grabber = {};
}

x::xv::QueryBestSizeReply query_best_video_size(Client& client, const x::xv::QueryBestSize& request)
{
    client.find<Port>(request.port, Access::inspect);
    return {request.drw_w, request.drw_h};
}

x::xv::QueryPortAttributesReply query_port_attributes(Client& client, const x::xv::QueryPortAttributes& request)
{
    client.find<Port>(request.port, Access::inspect);
    // Clients count on a terminator, and on the padding being part of the name.
    std::string name{colors_attribute};
    name.resize(name.size() / 4 * 4 + 4);
    return {static_cast<std::uint32_t>(name.size()), {{x::xv::attribute_flag::all_bits, 0, 1, name}}};
}

Port& port_with_attribute(Client& client, const auto& request, Access access)
{
    auto& port = client.find<Port>(request.port, access);
    if (client.server().atoms.name(request.attribute) != colors_attribute)
        throw x::BadMatch{};
    return port;
}

void set_port_attribute(Client& client, const x::xv::SetPortAttribute& request)
{
    Port& port = port_with_attribute(client, request, Access::manage);
    if (request.value != 0 && request.value != 1)
        throw x::BadValue{request.value};
    port.is_bt709 = request.value == 1;
    port.listeners.deliver(
        1, x::xv::PortNotifyEvent{dix::Time::now().timestamp(), port.id(), request.attribute, request.value});
}

x::xv::GetPortAttributeReply get_port_attribute(Client& client, const x::xv::GetPortAttribute& request)
{
    return {port_with_attribute(client, request, Access::inspect).is_bt709};
}

void select_port_notify(Client& client, const x::xv::SelectPortNotify& request)
{
    client.find<Port>(request.port, Access::inspect).listeners.select(client, request.onoff);
}

} // namespace

void add_port_requests(dix::Server& server)
{
    // Clients look it up without creating it.
    server.atoms.intern(colors_attribute);
    dix::RequestTable& table = server.requests;
    table.on(query_adaptors);
    table.on(query_encodings);
    table.on(grab_port);
    table.on(ungrab_port);
    table.on(query_best_video_size);
    table.on(query_port_attributes);
    table.on(set_port_attribute);
    table.on(get_port_attribute);
    table.on(select_port_notify);
}

} // namespace extensions::xv
