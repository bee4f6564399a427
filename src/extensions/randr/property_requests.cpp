#include "src/extensions/randr/requests.hpp"

/// The properties of outputs and of providers, which have requests of the same form.
namespace extensions::randr {
namespace {

/// The lists of names have 16 bits for their length.
constexpr std::size_t most_properties = 0xffff;

PropertyHolder& holder_of(Client& client, const auto& request, Access access)
{
    if constexpr (requires { request.output; })
        return client.find<Output>(request.output, access);
    else
        return client.find<Provider>(request.provider, access);
}

PropertyHolder::Rules& rules_for(PropertyHolder& holder, x::Atom name)
{
    if (holder.rules.size() >= most_properties && !holder.rules.contains(name))
        throw x::BadAlloc{};
    return holder.rules[name];
}

void check_value(const PropertyHolder::Rules& rules, const dix::PropertyValue& value)
{
    const auto& valid = rules.valid_values;
    if (valid.empty() || value.format != 32)
        return;
    for (const std::int32_t unit : wire::List<std::int32_t>{value.data, wire::Order::native})
        if (rules.is_range ? unit < valid[0] || unit > valid[1] : std::ranges::count(valid, unit) == 0)
            throw x::BadValue{unit};
}

void remove_property(PropertyHolder& holder, x::Atom name)
{
    holder.current.remove(name);
    holder.pending.remove(name);
    if (holder.rules.erase(name) > 0)
        notify_property(holder, name, x::Property::delete_);
}

template <class Reply, class Request>
Reply list_properties(Client& client, const Request& request)
{
    Reply reply;
    for (const auto& [name, rules] : holder_of(client, request, Access::read).rules)
        reply.atoms.push_back(name);
    return reply;
}

template <class Reply, class Request>
Reply query_property(Client& client, const Request& request)
{
    const auto& rules = holder_of(client, request, Access::read).rules;
    const auto found = rules.find(client.server().atoms.checked(request.property));
    if (found == rules.end())
        throw x::BadName{};
    return {found->second.is_pending, found->second.is_range, false, found->second.valid_values};
}

template <class Request>
void configure_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, Access::write);
    const x::Atom name = client.server().atoms.checked(request.property);
    if (request.range && request.values.size() != 2)
        throw x::BadMatch{};
    rules_for(holder, name) = {request.pending, request.range, request.values.to_vector()};
    if (!request.pending)
        holder.pending.remove(name);
}

template <class Request>
void change_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, Access::write);
    const dix::Atoms& atoms = client.server().atoms;
    const x::Atom name = atoms.checked(request.property);
    auto value = dix::PropertyValue::from_client(atoms.checked(request.type), request.format, request.num_units,
                                                 request.data, client.order());
    const auto& rules = rules_for(holder, name);
    check_value(rules, value);
    (rules.is_pending ? holder.pending : holder.current).change(name, request.mode, std::move(value));
    notify_property(holder, name, x::Property::new_value);
}

template <class Request>
void delete_property(Client& client, const Request& request)
{
    remove_property(holder_of(client, request, Access::write), client.server().atoms.checked(request.property));
}

template <class Reply, class Request>
void get_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, request.delete_ ? Access::write : Access::read);
    const dix::Atoms& atoms = client.server().atoms;
    const x::Atom name = atoms.checked(request.property);
    if (request.type != x::get_property_type::any)
        atoms.checked(request.type);
    dix::Properties& values = request.pending && holder.pending.find(name) ? holder.pending : holder.current;
    const auto excerpt = values.read(name, request.type, request.long_offset, request.long_length);
    client.reply(Reply{excerpt.format, excerpt.type, excerpt.bytes_after, excerpt.count()}, excerpt.data.size(),
                 [&](std::span<std::uint8_t> target) { excerpt.copy_to(target, client.order()); });
    if (request.delete_ && excerpt.complete)
        remove_property(holder, name);
}

} // namespace

void add_property_requests(dix::RequestTable& table)
{
    table.on(list_properties<rr::ListOutputPropertiesReply, rr::ListOutputProperties>);
    table.on(list_properties<rr::ListProviderPropertiesReply, rr::ListProviderProperties>);
    table.on(query_property<rr::QueryOutputPropertyReply, rr::QueryOutputProperty>);
    table.on(query_property<rr::QueryProviderPropertyReply, rr::QueryProviderProperty>);
    table.on(configure_property<rr::ConfigureOutputProperty>);
    table.on(configure_property<rr::ConfigureProviderProperty>);
    table.on(change_property<rr::ChangeOutputProperty>);
    table.on(change_property<rr::ChangeProviderProperty>);
    table.on(delete_property<rr::DeleteOutputProperty>);
    table.on(delete_property<rr::DeleteProviderProperty>);
    table.on(get_property<rr::GetOutputPropertyReply, rr::GetOutputProperty>);
    table.on(get_property<rr::GetProviderPropertyReply, rr::GetProviderProperty>);
}

} // namespace extensions::randr
