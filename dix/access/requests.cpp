#include "dix/requests.hpp"

#include "dix/server.hpp"

namespace dix {
namespace {

AccessControl& access_control_to_change(Client& client)
{
    if (!client.peer().is_on_this_machine())
        throw x::BadAccess{};
    return client.server().access;
}

void change_hosts(Client& client, const x::ChangeHosts& request)
{
    AccessControl& access = access_control_to_change(client);
    const x::Host host{request.family, {request.address.begin(), request.address.end()}};
    if (request.mode == x::HostMode::insert)
        access.add_host(host);
    else
        access.remove_host(host);
}

x::ListHostsReply list_hosts(Client& client, const x::ListHosts&)
{
    const AccessControl& access = client.server().access;
    return {access.enabled ? x::AccessControl::enable : x::AccessControl::disable, access.hosts()};
}

void set_access_control(Client& client, const x::SetAccessControl& request)
{
    access_control_to_change(client).enabled = request.mode == x::AccessControl::enable;
}

} // namespace

void add_access_requests(RequestTable& table)
{
    table.on(change_hosts);
    table.on(list_hosts);
    table.on(set_access_control);
}

} // namespace dix
