#include "src/extensions/damage/registry.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/version.hpp"
#include "src/extensions/version_gate.hpp"
#include "src/extensions/xfixes/region.hpp"

namespace extensions {
namespace damage {
namespace {

using dix::Access;
using dix::Client;

x::damage::QueryVersionReply query_version(Client& client, const x::damage::QueryVersion& request)
{
    agreed_version<x::damage::QueryVersion>(client) = request.client_major_version;
    return lesser_version<x::damage::QueryVersionReply>({request.client_major_version, request.client_minor_version},
                                                        {1, 1});
}

/// The ID ends with its pixmap, which is noticed only here.
Damage& find_damage(Client& client, x::Id id, Access access)
{
    auto& damage = client.find<Damage>(id, access);
    if (damage.drawable())
        return damage;
    client.server().resources.free(id);
    throw x::damage::BadDamage{id};
}

void create(Registry& registry, Client& client, const x::damage::Create& request)
{
    const auto id = client.unused_id(request.damage);
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::read);
    drawable.require_pixels();
    auto& damage = client.create<Damage>(id, registry, client, drawable, request.level);
    registry.add(damage, client.server());
    // Compositors wait for damage before they show a window, also one that was drawn before they came.
    if (const auto* window = drawable.as<dix::Window>())
        damage.add(window->clips.visible);
}

void destroy(Client& client, const x::damage::Destroy& request)
{
    client.server().resources.free(find_damage(client, request.damage, Access::destroy).id());
}

void subtract(Client& client, const x::damage::Subtract& request)
{
    auto& damage = find_damage(client, request.damage, Access::write);
    const auto* repair = client.find_unless_none<xfixes::Region>(request.repair, Access::read);
    auto* parts = client.find_unless_none<xfixes::Region>(request.parts, Access::write);
    // X.Org keeps no damage at this level, and leaves `parts` as it is.
    if (damage.level() == x::damage::ReportLevel::raw_rectangles)
        return;
    if (repair)
        require_combinable(client, damage.damaged(), repair->pixels());
    const render::Region repaired = repair ? damage.damaged() & repair->pixels() : damage.damaged();
    if (parts)
        parts->set(client, repaired);
    damage.repair(repaired);
}

void add(Registry& registry, Client& client, const x::damage::Add& request)
{
    const auto& reported = client.find<xfixes::Region>(request.region, Access::read);
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::write);
    drawable.require_pixels();
    require_combinable(client, reported.pixels(), whole_canvas(drawable).clip);
    client.await([&](dix::Claims& claims) {
        drawable.claim(claims, whole_canvas(drawable).clip & reported.pixels().extents(), render::Access::write);
    });
    registry.add_reported(drawable, reported.pixels());
}

} // namespace
} // namespace damage

void install_damage(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(damage::query_version);
    auto& registry = context.server.resources.server_owner().attachments.get<damage::Registry>();
    table.on(registry, damage::create);
    table.on(damage::destroy);
    table.on(damage::subtract);
    table.on(registry, damage::add);
    gate_by_version<x::damage::QueryVersion>(table, {x::damage::Add::minor_opcode});
}

} // namespace extensions
