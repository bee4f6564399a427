#include "src/extensions/damage/monitor.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/version.hpp"
#include "src/extensions/xfixes/region.hpp"

namespace extensions {
namespace damage {
namespace {

using dix::Access;
using dix::Client;

/// An attachment of each client that has asked for the version.
struct Negotiated {};

void require_negotiation(const Client& client)
{
    if (!client.attachments.find<Negotiated>())
        throw x::BadRequest{};
}

x::damage::QueryVersionReply query_version(Client& client, const x::damage::QueryVersion& request)
{
    client.attachments.get<Negotiated>();
    return lesser_version<x::damage::QueryVersionReply>({request.client_major_version, request.client_minor_version},
                                                        {1, 1});
}

void create(Monitors& monitors, Client& client, const x::damage::Create& request)
{
    require_negotiation(client);
    const auto id = client.unused_id(request.damage);
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::read);
    drawable.require_pixels();
    auto& monitor = client.create<Monitor>(id, monitors, client, drawable, request.level);
    monitors.add(monitor, client.server());
    // Compositors wait for damage before they show a window, also one that was drawn before they came.
    if (const auto* window = drawable.as<dix::Window>())
        monitor.add(window->clips.visible);
}

void destroy(Client& client, const x::damage::Destroy& request)
{
    require_negotiation(client);
    client.destroy<Monitor>(request.damage);
}

void subtract(Client& client, const x::damage::Subtract& request)
{
    require_negotiation(client);
    auto& monitor = client.find<Monitor>(request.damage, Access::write);
    const auto* repair = client.find_unless_none<xfixes::Region>(request.repair, Access::read);
    auto* parts = client.find_unless_none<xfixes::Region>(request.parts, Access::write);
    if (repair)
        require_combinable(client, monitor.damaged(), repair->pixels());
    const render::Region repaired = repair ? monitor.damaged() & repair->pixels() : monitor.damaged();
    if (parts)
        parts->set(client, repaired);
    monitor.repair(repaired);
}

void add(Client& client, const x::damage::Add& request)
{
    require_negotiation(client);
    const auto& claimed = client.find<xfixes::Region>(request.region, Access::read);
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::write);
    drawable.require_pixels();
    const render::Canvas canvas = whole_canvas(drawable);
    require_combinable(client, claimed.pixels(), canvas.clip);
    if (const render::Region region = claimed.pixels() & canvas.clip; !region.empty())
        drawable.damage(region.extents(), region);
}

} // namespace
} // namespace damage

void install_damage(input::Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(damage::query_version);
    table.on(input.server.resources.server_owner().attachments.get<damage::Monitors>(), damage::create);
    table.on(damage::destroy);
    table.on(damage::subtract);
    table.on(damage::add);
}

} // namespace extensions
