#include "dix/protocol/over_limit.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/record/context.hpp"

#include <set>

namespace extensions::record {
namespace {

using dix::Access;
using dix::Client;

/// Every context hears of every client, and an enabled one of every request.
constexpr std::size_t most_contexts = 256;

struct Contexts {
    std::vector<os::Weak<Context>> all;
};

/// The keys of the registrations that a list of clients stands for. `left_out` may not be named by itself.
std::set<x::Id> keys_for(const Client& client, const wire::List<std::uint32_t>& specs, const Client* left_out)
{
    const dix::Server& server = client.server();
    std::set<x::Id> keys;
    bool all_current = false;
    for (const x::Id spec : specs) {
        if (spec == xr::cs::current_clients || spec == xr::cs::future_clients || spec == xr::cs::all_clients) {
            all_current |= spec != xr::cs::future_clients;
            if (spec != xr::cs::current_clients)
                keys.insert(xr::cs::future_clients);
            continue;
        }
        const dix::Owner* owner = server.resources.owner_of(spec);
        if (!owner || !owner->client || owner->client == left_out)
            throw x::BadMatch{};
        if (spec != owner->base && !server.resources.find(spec))
            throw x::BadValue{spec};
        keys.insert(owner->base);
    }
    for (const auto& each : server.dispatcher.clients())
        if (all_current && each.get() != left_out)
            keys.insert(each->owner().base);
    return keys;
}

/// What CreateContext and RegisterClients ask for, checked.
struct Enrolment {
    Enrolment(const Client& client, const auto& request, const Client* recorder)
        : keys{keys_for(client, request.client_specs, recorder)},
          interest{share_charged(Interest{request.ranges}, client.charge(request.ranges.size() * sizeof(xr::Range)))},
          element_header{wire::Reader::mask(request.element_header, xr::h_type::all_bits)}
    {}

    void apply_to(Context& context) const
    {
        context.element_header = element_header;
        for (const x::Id key : keys)
            context.registrations[key] = interest;
    }

    std::set<x::Id> keys;
    std::shared_ptr<const Interest> interest;
    std::uint32_t element_header;
};

xr::QueryVersionReply query_version(Client&, const xr::QueryVersion&)
{
    return {1, 13};
}

void create_context(extensions::Context& context, Client& client, const xr::CreateContext& request)
{
    const auto id = client.unused_id(request.context);
    const Enrolment enrolment{client, request, nullptr};
    auto& contexts = context.attachments.get<Contexts>().all;
    std::erase(contexts, nullptr);
    if (contexts.size() >= most_contexts)
        throw dix::OverLimit{"recording contexts"};
    enrolment.apply_to(*contexts.emplace_back(&client.create<Context>(id, context.input)));
}

void register_clients(Client& client, const xr::RegisterClients& request)
{
    auto& context = client.find<Context>(request.context, Access::manage);
    Enrolment{client, request, context.recorder()}.apply_to(context);
}

void unregister_clients(Client& client, const xr::UnregisterClients& request)
{
    auto& context = client.find<Context>(request.context, Access::manage);
    for (const x::Id key : keys_for(client, request.client_specs, nullptr))
        context.registrations.erase(key);
}

xr::GetContextReply get_context(Client& client, const xr::GetContext& request)
{
    const auto& context = client.find<Context>(request.context, Access::inspect);
    xr::GetContextReply reply{context.recorder() != nullptr, static_cast<int>(context.element_header)};
    for (const auto& [key, interest] : context.registrations)
        reply.intercepted_clients.push_back({key, interest->ranges()});
    // As on X.Org, future clients come last.
    std::ranges::stable_partition(reply.intercepted_clients, [](const xr::ClientInfo& info) {
        return info.client_resource != xr::cs::future_clients;
    });
    return reply;
}

void enable_context(Client& client, const xr::EnableContext& request)
{
    auto& context = client.find<Context>(request.context, Access::read);
    if (context.recorder())
        throw x::BadMatch{};
    context.enable(client);
}

void disable_context(Client& client, const xr::DisableContext& request)
{
    client.find<Context>(request.context, Access::manage).disable();
}

void free_context(Client& client, const xr::FreeContext& request)
{
    client.destroy<Context>(request.context);
}

} // namespace
} // namespace extensions::record

namespace extensions {

void install_record(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(record::query_version);
    table.on(context, record::create_context);
    table.on(record::register_clients);
    table.on(record::unregister_clients);
    table.on(record::get_context);
    table.on(record::enable_context);
    table.on(record::disable_context);
    table.on(record::free_context);
}

} // namespace extensions
