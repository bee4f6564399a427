#include "dix/protocol/res.hpp"

#include "dix/gc/gc.hpp"
#include "dix/protocol/over_limit.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/render/picture.hpp"

#include <set>

#include <unistd.h>

namespace extensions {
namespace {

namespace res = x::res;
using dix::Client;
using dix::Owner;
using dix::Pixmap;
using dix::Resource;
using dix::Server;

/// A wildcard is answered for every client or resource, so a request may not hold many specifications.
constexpr std::size_t most_specs = 4096;

/// A kind of resource is called after the error for a bad ID of it, unless X.Org has another name for it.
std::string name_of(const Server& server, const dix::ResourceType& kind)
{
    if (kind.error == x::BadGContext::number)
        return "GC";
    if (kind.error == x::BadValue::number)
        return "OTHER";
    std::string name{x::protocol.error_name(kind.error)};
    for (const wire::Protocol* extension : server.requests.extensions())
        name += extension->error_name(kind.error);
    std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::toupper(letter); });
    static const std::map<std::string, std::string> usual_names{
        {"", "OTHER"},           {"ALARM", "SyncAlarm"}, {"BUFFER", "dbeDrawable"},  {"COUNTER", "SyncCounter"},
        {"DAMAGE", "DamageExt"}, {"FENCE", "SyncFence"}, {"REGION", "XFixesRegion"}, {"SEG", "ShmSeg"}};
    const auto usual = usual_names.find(name);
    return usual == usual_names.end() ? name : usual->second;
}

/// The atoms for the kinds of resource that one request meets.
class TypeAtoms {
public:
    explicit TypeAtoms(Server& server) : server_{server} {}

    x::Atom of(const Resource& resource)
    {
        x::Atom& atom = atoms_[&resource.kind()];
        if (atom == x::none)
            atom = server_.atoms.intern(name_of(server_, resource.kind()));
        return atom;
    }

private:
    Server& server_;
    std::map<const dix::ResourceType*, x::Atom> atoms_;
};

Owner& owner_of(const Client& client, x::Id id)
{
    Owner* owner = client.server().resources.owner_of(id);
    if (!owner)
        throw x::BadValue{id};
    return *owner;
}

std::uint64_t bytes_of(const Pixmap& pixmap)
{
    return std::uint64_t{render::padded_stride(pixmap.size().width, pixmap.depth())} * pixmap.size().height;
}

std::uint32_t references_to(const Resource& resource)
{
    return resource.weak_from_this().use_count();
}

/// With one entry for each use.
std::vector<const Pixmap*> pixmaps_used_by(Resource& resource)
{
    std::vector<const Pixmap*> used;
    if (const auto* window = resource.as<dix::Window>())
        used = {window->attributes.background.tile.get(), window->attributes.border.tile.get()};
    else if (const auto* gc = resource.as<dix::GraphicsContext>())
        used = {gc->values().tile.get(), gc->values().stipple.get()};
    else if (const auto* picture = resource.as<xrender::Picture>(); picture && picture->drawable())
        used = {picture->drawable()->as<Pixmap>()};
    std::erase(used, nullptr);
    return used;
}

res::ResourceSizeValue size_of(Resource& resource, TypeAtoms& types)
{
    const auto size = [&](const Resource& what, const Pixmap* pixmap) {
        const auto bytes = static_cast<std::uint32_t>(pixmap ? bytes_of(*pixmap) : 0);
        return res::ResourceSizeSpec{{what.id(), types.of(what)}, bytes, references_to(what), 1};
    };
    res::ResourceSizeValue value{size(resource, resource.as<Pixmap>())};
    const Pixmap* previous = nullptr;
    for (const Pixmap* pixmap : pixmaps_used_by(resource)) {
        if (std::exchange(previous, pixmap) == pixmap)
            ++value.cross_references.back().use_count;
        else
            value.cross_references.push_back(size(*pixmap, pixmap));
    }
    return value;
}

res::QueryVersionReply query_res_version(Client&, const res::QueryVersion&)
{
    return {1, 2};
}

res::QueryClientsReply query_clients(Client& client, const res::QueryClients&)
{
    res::QueryClientsReply reply;
    for (const Owner* owner : client.server().resources.owners())
        reply.clients.push_back({owner->base, owner->mask});
    return reply;
}

res::QueryClientResourcesReply query_client_resources(Client& client, const res::QueryClientResources& request)
{
    TypeAtoms types{client.server()};
    std::map<x::Atom, std::uint32_t> counts;
    for (Resource* resource : owner_of(client, request.xid).resources.all())
        ++counts[types.of(*resource)];
    res::QueryClientResourcesReply reply;
    for (const auto& [type, count] : counts)
        reply.types.push_back({type, count});
    return reply;
}

res::QueryClientPixmapBytesReply query_client_pixmap_bytes(Client& client, const res::QueryClientPixmapBytes& request)
{
    std::uint64_t total = 0;
    const auto add_share = [&](const Pixmap& pixmap) { total += bytes_of(pixmap) / references_to(pixmap); };
    for (Resource* resource : owner_of(client, request.xid).resources.all()) {
        if (const auto* pixmap = resource->as<Pixmap>())
            add_share(*pixmap);
        for (const Pixmap* pixmap : pixmaps_used_by(*resource))
            add_share(*pixmap);
    }
    return {static_cast<std::uint32_t>(total), static_cast<std::uint32_t>(total >> 32)};
}

std::optional<std::uint32_t> process_of(const Server& server, const Owner& owner)
{
    if (&owner == &server.resources.server_owner())
        return ::getpid();
    if (owner.client && owner.client->peer().credentials)
        return owner.client->peer().credentials->pid;
    return std::nullopt;
}

res::QueryClientIdsReply query_client_ids(Client& client, const res::QueryClientIds& request)
{
    namespace method = res::client_id_mask;
    if (request.specs.size() > most_specs)
        throw dix::OverLimit{"specifications in one query"};
    const Server& server = client.server();
    res::QueryClientIdsReply reply;
    std::map<const Owner*, std::uint32_t> answered;
    const auto answer = [&](const Owner& owner, std::uint32_t asked) {
        const std::uint32_t methods = asked & ~answered[&owner];
        answered[&owner] |= asked;
        if (methods & method::client_xid)
            reply.ids.push_back({{owner.base, method::client_xid}});
        // Process IDs mean nothing on another machine.
        if ((methods & method::local_client_pid) && client.peer().credentials)
            if (const auto pid = process_of(server, owner))
                reply.ids.push_back({{owner.base, method::local_client_pid}, sizeof *pid, {*pid}});
    };
    const auto everyone = server.resources.owners();
    for (const res::ClientIdSpec spec : request.specs) {
        const std::uint32_t methods = spec.mask != 0 ? spec.mask : method::all_bits;
        // The specification has an error for an ID of no client. X.Org passes over it, and Xfce sends some.
        if (spec.client == x::none)
            std::ranges::for_each(everyone, [&](const Owner* owner) { answer(*owner, methods); });
        else if (const Owner* owner = server.resources.owner_of(spec.client))
            answer(*owner, methods);
    }
    return reply;
}

res::QueryResourceBytesReply query_resource_bytes(Client& client, const res::QueryResourceBytes& request)
{
    Server& server = client.server();
    if (request.specs.size() > most_specs)
        throw dix::OverLimit{"specifications in one query"};
    const auto owners =
        request.client == x::none ? server.resources.owners() : std::vector{&owner_of(client, request.client)};
    std::set<std::pair<x::Id, x::Atom>> wanted;
    for (const res::ResourceIdSpec spec : request.specs)
        wanted.emplace(spec.resource, spec.type);

    TypeAtoms types{server};
    res::QueryResourceBytesReply reply;
    for (const Owner* owner : owners) {
        for (Resource* resource : owner->resources.all()) {
            const x::Id id = resource->id();
            const x::Atom type = types.of(*resource);
            if (wanted.contains({id, type}) || wanted.contains({id, x::none}) || wanted.contains({x::none, type}) ||
                wanted.contains({x::none, x::none}))
                reply.sizes.push_back(size_of(*resource, types));
        }
    }
    return reply;
}

} // namespace

void install_res(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(query_res_version);
    table.on(query_clients);
    table.on(query_client_resources);
    table.on(query_client_pixmap_bytes);
    table.on(query_client_ids);
    table.on(query_resource_bytes);
}

} // namespace extensions
