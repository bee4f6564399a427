#include "dix/protocol/over_limit.hpp"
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
        throw dix::OverLimit{"an output's properties"};
    auto& rules = holder.rules[name];
    if (rules.serial == 0)
        rules.serial = ++holder.last_serial;
    return rules;
}

void check_value(const PropertyHolder::Rules& rules, const dix::PropertyValue& value)
{
    const std::vector<std::int32_t>& valid = rules.valid_values;
    if (valid.empty() || value.format != 32)
        return;
    for (const std::int32_t unit : wire::List<std::int32_t>{value.data, wire::Order::native})
        if (rules.is_range ? unit < valid[0] || unit > valid[1] : std::ranges::count(valid, unit) == 0)
            throw x::BadValue{unit};
}

void require_from_client(const PropertyHolder& holder, x::Atom name)
{
    if (const auto found = holder.rules.find(name); found != holder.rules.end() && found->second.is_from_display)
        throw x::BadAccess{name};
}

dix::PropertyValue wire_value(dix::Atoms& atoms, const dix::ConnectorProperty::Value& value)
{
    const auto words = [](x::Atom type, const auto& list) {
        const auto* first = reinterpret_cast<const std::uint8_t*>(list.data());
        return dix::PropertyValue{type, 32, {first, first + 4 * list.size()}};
    };
    if (const auto* name = std::get_if<std::string>(&value))
        return words(x::atom::atom, std::array{atoms.intern(*name)});
    if (const auto* numbers = std::get_if<dix::ConnectorProperty::Numbers>(&value))
        return words(x::atom::integer, *numbers);
    return {x::atom::integer, 8, std::get<dix::ConnectorProperty::Bytes>(value)};
}

/// Each of the display's settings is one name, or a fixed count of numbers. The value has been checked against its
/// rules.
void pass_to_display(Output& output, x::Atom name, x::PropMode mode, const dix::PropertyValue& value)
{
    dix::Screen& screen = output.layout.screen();
    const dix::Atoms& atoms = screen.server().atoms;
    auto& property = *std::ranges::find(output.connector.properties, atoms.name(name), &dix::ConnectorProperty::name);
    if (property.is_immutable)
        throw x::BadAccess{name};
    const dix::PropertyValue& current = *output.current.find(name);
    if (mode != x::PropMode::replace || value.type != current.type || value.format != 32 ||
        value.data.size() != current.data.size())
        throw x::BadValue{name};
    const auto units = wire::List<std::int32_t>{value.data, wire::Order::native}.to_vector();
    const std::int32_t unit = units.front();
    dix::ConnectorProperty::Value wanted = units;
    if (value.type == x::atom::atom)
        wanted = atoms.name(unit);
    if (!screen.display().set_property(output.crtc->index, property.name, wanted))
        throw x::BadValue{unit};
    property.value = std::move(wanted);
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
    const auto& all = holder_of(client, request, Access::read).rules;
    for (const auto& [name, rules] : all)
        reply.atoms.push_back(name);
    std::ranges::sort(reply.atoms, std::greater{}, [&](x::Atom name) { return all.at(name).serial; });
    return reply;
}

template <class Reply, class Request>
Reply query_property(Client& client, const Request& request)
{
    const auto& rules = holder_of(client, request, Access::read).rules;
    const auto found = rules.find(request.property);
    if (found == rules.end())
        throw x::BadName{};
    return {found->second.is_pending, found->second.is_range, found->second.is_immutable, found->second.valid_values};
}

template <class Request>
void configure_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, Access::write);
    const x::Atom name = client.server().atoms.checked(request.property);
    require_from_client(holder, name);
    if (request.range && request.values.size() % 2 != 0)
        throw x::BadMatch{};
    PropertyHolder::Rules rules{.is_pending = request.pending,
                                .is_range = request.range,
                                .valid_values = request.values.to_vector(),
                                .charge = client.charge(sizeof(std::int32_t) * request.values.size())};
    auto& stored = rules_for(holder, name);
    rules.serial = stored.serial;
    stored = std::move(rules);
    if (!request.pending)
        holder.pending.remove(name);
}

template <class Request>
void change_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, Access::write);
    const dix::Atoms& atoms = client.server().atoms;
    const x::Atom name = atoms.checked(request.property);
    auto value = dix::PropertyValue::from_client(client, atoms.checked(request.type), request.format, request.num_units,
                                                 request.data);
    const auto& rules = rules_for(holder, name);
    // As on X.Org, the valid values of a client's own property are only advice to other clients.
    if (rules.is_from_display) {
        check_value(rules, value);
        await_display(client, holder.layout);
        pass_to_display(*holder.as<Output>(), name, request.mode, value);
    }
    (rules.is_pending ? holder.pending : holder.current).change(name, request.mode, std::move(value));
    notify_property(holder, name, x::Property::new_value);
}

template <class Request>
void delete_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, Access::write);
    const x::Atom name = client.server().atoms.checked(request.property);
    require_from_client(holder, name);
    if (!holder.rules.contains(name))
        throw x::BadName{};
    remove_property(holder, name);
}

template <class Reply, class Request>
void get_property(Client& client, const Request& request)
{
    PropertyHolder& holder = holder_of(client, request, request.delete_ ? Access::write : Access::read);
    const dix::Atoms& atoms = client.server().atoms;
    const x::Atom name = atoms.checked(request.property);
    if (request.type != x::get_property_type::any)
        atoms.checked(request.type);
    if (request.delete_)
        require_from_client(holder, name);
    dix::Properties& values = request.pending && holder.pending.find(name) ? holder.pending : holder.current;
    const auto excerpt = values.read(name, request.type, request.long_offset, request.long_length);
    client.reply(Reply{excerpt.format, excerpt.type, excerpt.bytes_after, excerpt.count()}, excerpt.data.size(),
                 [&](std::span<std::uint8_t> target) { excerpt.copy_to(target, client.order()); });
    if (request.delete_ && excerpt.complete)
        remove_property(holder, name);
}

} // namespace

void follow_properties(Output& output, const dix::Connector& connector)
{
    dix::Atoms& atoms = output.layout.screen().server().atoms;
    for (const dix::ConnectorProperty& old : output.connector.properties)
        if (std::ranges::count(connector.properties, old.name, &dix::ConnectorProperty::name) == 0)
            remove_property(output, atoms.intern(old.name));
    for (const dix::ConnectorProperty& property : connector.properties) {
        if (std::ranges::count(output.connector.properties, property) > 0)
            continue;
        const x::Atom name = atoms.intern(property.name);
        auto& rules = output.rules[name] = {.is_range = !property.range.empty(),
                                            .valid_values = property.range,
                                            .is_immutable = property.is_immutable,
                                            .is_from_display = true,
                                            .serial = ++output.last_serial};
        for (const std::string& choice : property.choices)
            rules.valid_values.push_back(static_cast<std::int32_t>(atoms.intern(choice)));
        output.pending.remove(name);
        output.current.change(name, x::PropMode::replace, wire_value(atoms, property.value));
        notify_property(output, name, x::Property::new_value);
    }
}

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
