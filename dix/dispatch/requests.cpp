#include "dix/requests.hpp"

#include "dix/server.hpp"

namespace dix {
namespace {

x::QueryExtensionReply query_extension(Client& client, const x::QueryExtension& request)
{
    for (const wire::Protocol* extension : client.request_table->extensions())
        if (extension->name == request.name)
            return {true, extension->major_opcode, extension->first_event, extension->first_error};
    return {.present = false};
}

x::ListExtensionsReply list_extensions(Client& client, const x::ListExtensions&)
{
    x::ListExtensionsReply reply;
    for (const wire::Protocol* extension : client.request_table->extensions())
        reply.names.push_back({std::string{extension->name}});
    return reply;
}

void grab_server(Client& client, const x::GrabServer&)
{
    // Only a client that is impervious to grabs gets here while another holds one, and it cannot take that away.
    Server& server = client.server();
    if (server.dispatcher.is_grabbed())
        return;
    client.await([&](Claims& claims) { claims.add_object(&server, render::Access::write); });
    server.dispatcher.grab_server(client);
}

void ungrab_server(Client& client, const x::UngrabServer&)
{
    if (Dispatcher& dispatcher = client.server().dispatcher; dispatcher.is_grabbed_by(client))
        dispatcher.ungrab_server();
}

void set_close_down_mode(Client& client, const x::SetCloseDownMode& request)
{
    client.owner().close_down = request.mode;
}

void kill_client(Client& client, const x::KillClient& request)
{
    Server& server = client.server();
    if (request.resource == x::kill::all_temporary) {
        std::vector<Owner*> temporary = server.resources.owners();
        std::erase_if(temporary, [](const Owner* owner) {
            return owner->client || owner->close_down != x::CloseDown::retain_temporary;
        });
        client.await([&](Claims& claims) {
            for (Owner* owner : temporary)
                server.dispatcher.claim_close_down(claims, *owner);
        });
        for (Owner* owner : temporary)
            server.dispatcher.release(*owner);
        return;
    }
    Resource* resource = server.resources.find(request.resource);
    Owner* owner = server.resources.owner_of(request.resource);
    if (!resource || owner == &server.resources.server_owner())
        throw x::BadValue{request.resource};
    client.accessing.emit(*resource, Access::destroy);
    client.await([&](Claims& claims) { server.dispatcher.claim_close_down(claims, *owner); });
    if (owner->client)
        server.dispatcher.close(*owner->client);
    else
        server.dispatcher.release(*owner);
}

void no_operation(Client&, const x::NoOperation&) {}

} // namespace

void add_connection_requests(RequestTable& table)
{
    table.on(query_extension);
    table.on(list_extensions);
    table.on(grab_server);
    table.on(ungrab_server);
    table.on(set_close_down_mode);
    table.on(kill_client);
    table.on(no_operation);
}

} // namespace dix
