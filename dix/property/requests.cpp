#include "dix/requests.hpp"

#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <set>

namespace dix {
namespace {

void notify(Window& window, x::Atom name, x::Property state)
{
    window.selections.deliver(x::event_mask::property_change,
                              x::PropertyNotifyEvent{window.id(), name, Time::now().timestamp(), state});
}

x::InternAtomReply intern_atom(Client& client, const x::InternAtom& request)
{
    return {request.only_if_exists ? client.server().atoms.find(request.name) : client.intern(request.name)};
}

x::GetAtomNameReply get_atom_name(Client& client, const x::GetAtomName& request)
{
    return {client.server().atoms.name(request.atom)};
}

void change_window_property(Client& client, const x::ChangeProperty& request)
{
    auto value = PropertyValue::from_client(client, request.type, request.format, request.data_len, request.data);
    auto& window = client.find<Window>(request.window, Access::write);
    client.server().atoms.checked(request.property);
    client.server().atoms.checked(request.type);
    change_property(window, request.property, request.mode, std::move(value));
}

void delete_property(Client& client, const x::DeleteProperty& request)
{
    auto& window = client.find<Window>(request.window, Access::write);
    if (window.properties.remove(client.server().atoms.checked(request.property)))
        notify(window, request.property, x::Property::delete_);
}

void get_property(Client& client, const x::GetProperty& request)
{
    auto& window = client.find<Window>(request.window, request.delete_ ? Access::write : Access::read);
    client.server().atoms.checked(request.property);
    if (request.type != x::get_property_type::any)
        client.server().atoms.checked(request.type);

    const auto excerpt =
        window.properties.read(request.property, request.type, request.long_offset, request.long_length);
    const bool deleting = request.delete_ && excerpt.complete;
    // A request's events go before its reply.
    if (deleting)
        notify(window, request.property, x::Property::delete_);
    client.reply(x::GetPropertyReply{excerpt.format, excerpt.type, excerpt.bytes_after, excerpt.count()},
                 excerpt.data.size(), [&](std::span<std::uint8_t> target) { excerpt.copy_to(target, client.order()); });
    if (deleting)
        window.properties.remove(request.property);
}

x::ListPropertiesReply list_properties(Client& client, const x::ListProperties& request)
{
    return {client.find<Window>(request.window, Access::read).properties.names()};
}

void rotate_properties(Client& client, const x::RotateProperties& request)
{
    auto& window = client.find<Window>(request.window, Access::write);
    std::set<x::Atom> seen;
    std::vector<PropertyValue*> places;
    for (const x::Atom name : request.atoms) {
        places.push_back(window.properties.find(client.server().atoms.checked(name)));
        if (!places.back() || !seen.insert(name).second)
            throw x::BadMatch{};
    }
    const auto count = std::ssize(places);
    if (count == 0 || request.delta % count == 0)
        return;

    std::vector<PropertyValue> values(count);
    for (int i = 0; i < count; ++i)
        values[(i + request.delta % count + count) % count] = std::move(*places[i]);
    for (int i = 0; i < count; ++i)
        *places[i] = std::move(values[i]);
    for (const x::Atom name : request.atoms)
        notify(window, name, x::Property::new_value);
}

} // namespace

void change_property(Window& window, x::Atom name, x::PropMode mode, PropertyValue value)
{
    window.properties.change(name, mode, std::move(value));
    notify(window, name, x::Property::new_value);
}

void add_property_requests(RequestTable& table)
{
    table.on(intern_atom);
    table.on(get_atom_name);
    table.on(change_window_property);
    table.on(delete_property);
    table.on(get_property);
    table.on(list_properties);
    table.on(rotate_properties);
}

} // namespace dix
