#include "src/extensions/randr/requests.hpp"

/// Each screen has one provider, which neither shares its pictures with another nor leases its CRTCs.
namespace extensions::randr {
namespace {

rr::GetProvidersReply get_providers(Client& client, const rr::GetProviders& request)
{
    const Layout& layout = Layout::of(client, request.window);
    return {layout.last_set.timestamp(), {layout.provider->id()}};
}

rr::GetProviderInfoReply get_provider_info(Client& client, const rr::GetProviderInfo& request)
{
    const Layout& layout = client.find<Provider>(request.provider, Access::inspect).layout;
    return {.timestamp = layout.last_set.timestamp(),
            .crtcs = ids_of(layout.crtcs),
            .outputs = output_ids(layout),
            .name = "Xebec"};
}

/// The answer for a provider without the capability.
template <class Request>
void link_provider(Client& client, const Request& request)
{
    throw x::BadValue{client.find<Provider>(request.provider, Access::manage).id()};
}

void create_lease(Client& client, const rr::CreateLease& request)
{
    client.unused_id(request.lid);
    Layout::of(client, request.window);
    for (const x::Id crtc : request.crtcs)
        client.find<Crtc>(crtc, Access::manage);
    for (const x::Id output : request.outputs)
        client.find<Output>(output, Access::manage);
    throw x::BadMatch{};
}

void free_lease(Client&, const rr::FreeLease& request)
{
    throw x::BadValue{request.lid};
}

} // namespace

void add_provider_requests(dix::RequestTable& table)
{
    table.on(get_providers);
    table.on(get_provider_info);
    table.on(link_provider<rr::SetProviderOffloadSink>);
    table.on(link_provider<rr::SetProviderOutputSource>);
    table.on(create_lease);
    table.on(free_lease);
}

} // namespace extensions::randr
