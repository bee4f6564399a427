#include "src/extensions/randr/requests.hpp"

#include <set>

/// A lease lets a client, such as a runtime for headsets, drive outputs by itself.
namespace extensions::randr {
namespace {

/// Names a lease. The lease itself lasts as long as its descriptor, even if the ID or the client goes.
struct Lease : dix::Resource {
    static constexpr dix::ResourceType type{x::BadValue::number};

    Lease(x::Id id, Layout& owner) : Resource{type, id}, layout{owner} {}

    Layout& layout;
    /// This is what the display calls the lease.
    std::uint32_t number = 0;
};

/// Returns the indexes of the request's outputs, each of which must come with its CRTC.
std::vector<std::size_t> connectors_in(Client& client, const Layout& layout, const rr::CreateLease& request)
{
    std::set<const Crtc*> crtcs;
    std::set<const Crtc*> needed;
    for (const x::Id id : request.crtcs)
        crtcs.insert(&client.find<Crtc>(id, Access::manage));
    for (const x::Id id : request.outputs)
        needed.insert(client.find<Output>(id, Access::manage).crtc);
    for (const auto* some : {&crtcs, &needed})
        if (std::ranges::any_of(*some, [](const Crtc* crtc) { return crtc->output.connector.lease != 0; }))
            throw x::BadAccess{};
    if (crtcs.empty() || crtcs != needed)
        throw x::BadMatch{};
    std::vector<std::size_t> indexes;
    for (const Crtc* crtc : crtcs) {
        const dix::Connector& connector = crtc->output.connector;
        if (&crtc->output.layout != &layout || !connector.is_physical ||
            connector.card != (*crtcs.begin())->output.connector.card)
            throw x::BadMatch{};
        indexes.push_back(crtc->index);
    }
    return indexes;
}

void create_lease(Client& client, const rr::CreateLease& request)
{
    const x::Id id = client.unused_id(request.lid);
    Layout& layout = Layout::of(client, request.window);
    const std::vector<std::size_t> indexes = connectors_in(client, layout, request);
    // A descriptor cannot travel over TCP.
    if (!client.peer().credentials)
        throw x::BadAccess{};
    dix::Display& display = layout.screen().display();
    display.vacate(indexes);
    await_display(client, layout);
    os::Fd file = display.lease(indexes);
    if (!file)
        throw x::BadAccess{};
    auto& lease = client.create<Lease>(id, layout);
    lease.number = display.connectors().at(indexes.front()).lease;
    layout.leases[lease.number] = id;
    client.reply(rr::CreateLeaseReply{.nfd = 1, .master_fd = std::move(file)});
    layout.follow_display(layout.screen().root().size());
    notify_lease(layout, id, true);
}

void free_lease(Client& client, const rr::FreeLease& request)
{
    const auto& lease = client.find<Lease>(request.lid, Access::destroy);
    if (request.terminate)
        lease.layout.screen().display().revoke_lease(lease.number);
    client.destroy<Lease>(request.lid);
}

} // namespace

void add_lease_requests(dix::RequestTable& table)
{
    table.on(create_lease);
    table.on(free_lease);
}

} // namespace extensions::randr
