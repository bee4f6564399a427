#include "src/extensions/randr/requests.hpp"

/// Each card is a provider. The first draws the screen, and the others are always linked to it.
namespace extensions::randr {
namespace {

namespace capability = rr::provider_capability;

std::uint32_t capabilities_of(const Provider& provider)
{
    if (provider.index == 0)
        return provider.card.driver.empty() ? 0 : capability::source_output | capability::sink_offload;
    return capability::sink_output | (provider.card.render_node.empty() ? 0 : capability::source_offload);
}

rr::GetProvidersReply get_providers(Client& client, const rr::GetProviders& request)
{
    const Layout& layout = Layout::of(client, request.window);
    rr::GetProvidersReply reply{layout.last_set.timestamp()};
    for (const Provider* provider : layout.providers)
        if (provider->is_present())
            reply.providers.push_back(provider->id());
    return reply;
}

/// The reply refers to the name, so it is sent from here.
void get_provider_info(Client& client, const rr::GetProviderInfo& request)
{
    const auto& provider = client.find<Provider>(request.provider, Access::inspect);
    const Layout& layout = provider.layout;
    const std::string name = provider.index == 0 ? "Xebec" : "Xebec " + provider.card.driver;
    rr::GetProviderInfoReply reply{
        .timestamp = layout.last_set.timestamp(), .capabilities = capabilities_of(provider), .name = name};
    for (const Crtc* crtc : layout.crtcs) {
        if (crtc->output.connector.card == provider.index) {
            reply.crtcs.push_back(crtc->id());
            reply.outputs.push_back(crtc->output.id());
        }
    }
    for (const Provider* other : layout.providers) {
        if (other->is_present() && (other->index == 0) != (provider.index == 0)) {
            reply.associated_providers.push_back(other->id());
            reply.associated_capability.push_back(other->index == 0 ? capability::source_output
                                                                    : capability::sink_output);
        }
    }
    client.reply(reply);
}

/// Scripts written for Xorg ask for the links that already exist.
void check_link(Client& client, x::Id from, x::Id to, std::uint32_t needed)
{
    const auto& provider = client.find<Provider>(from, Access::manage);
    if (!(capabilities_of(provider) & needed))
        throw x::BadValue{from};
    if (to == x::none)
        throw x::BadMatch{};
    if (&client.find<Provider>(to, Access::use) != provider.layout.providers.front())
        throw x::BadValue{to};
}

void set_output_source(Client& client, const rr::SetProviderOutputSource& request)
{
    check_link(client, request.provider, request.source_provider, capability::sink_output);
}

void set_offload_sink(Client& client, const rr::SetProviderOffloadSink& request)
{
    check_link(client, request.provider, request.sink_provider, capability::source_offload);
}

} // namespace

void add_provider_requests(dix::RequestTable& table)
{
    table.on(get_providers);
    table.on(get_provider_info);
    table.on(set_output_source);
    table.on(set_offload_sink);
}

} // namespace extensions::randr
