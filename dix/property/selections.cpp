#include "dix/property/selections.hpp"

#include "dix/requests.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <set>

namespace dix {
namespace {

/// An attachment of a client or a window, so that its end costs no look at everyone's selections.
struct HeldSelections {
    std::set<x::Atom> names;
};

std::set<x::Atom>& selections_of(auto& holder)
{
    return holder.attachments.template get<HeldSelections>().names;
}

void set_selection_owner(Client& client, const x::SetSelectionOwner& request)
{
    auto* window = client.find_unless_none<Window>(request.owner, Access::use);
    Server& server = client.server();
    server.selections.set_owner(server.atoms.checked(request.selection), client, window,
                                Time::from_client(request.time));
}

x::GetSelectionOwnerReply get_selection_owner(Client& client, const x::GetSelectionOwner& request)
{
    const Server& server = client.server();
    return {id_of(server.selections.get(server.atoms.checked(request.selection)).window)};
}

void convert_selection(Client& client, const x::ConvertSelection& request)
{
    const Server& server = client.server();
    client.find<Window>(request.requestor, Access::use);
    const Selection selection = server.selections.get(server.atoms.checked(request.selection));
    server.atoms.checked(request.target);
    if (request.property != x::none)
        server.atoms.checked(request.property);

    if (selection.client)
        selection.client->send(x::SelectionRequestEvent{request.time, selection.window->id(), request.requestor,
                                                        request.selection, request.target, request.property});
    else
        client.send(
            x::SelectionNotifyEvent{request.time, request.requestor, request.selection, request.target, x::none});
}

} // namespace

Selections::Selections(Signals& signals)
    : subscriptions_{
          signals.client_closing.subscribe(
              [this](Client& client) { disown_those_of(client.attachments, Cause::client_closed); }),
          signals.window_destroyed.subscribe(
              [this](Window& window) { disown_those_of(window.attachments, Cause::window_destroyed); }),
      }
{}

Selection Selections::get(x::Atom name) const
{
    const auto found = selections_.find(name);
    return found == selections_.end() ? Selection{} : found->second;
}

void Selections::set_owner(x::Atom name, Client& client, Window* window, Time time)
{
    if (!time.is_between_now_and(get(name).last_change))
        return;
    Selection& selection = selections_[name];
    Client* new_owner = window ? &client : nullptr;
    if (window) {
        selections_of(client).insert(name);
        selections_of(*window).insert(name);
    }
    if (selection.client && selection.client != new_owner) {
        selection.client->send(x::SelectionClearEvent{time.timestamp(), selection.window->id(), name});
        selections_of(*selection.client).erase(name);
    }
    if (selection.window && selection.window != window)
        selections_of(*selection.window).erase(name);
    selection = {new_owner, window, time};
    changed.emit(name, selection, Cause::set_owner);
}

void Selections::disown_those_of(const Attachments& holder, Cause cause)
{
    auto* held = holder.find<HeldSelections>();
    if (!held)
        return;
    for (const x::Atom name : std::exchange(held->names, {})) {
        Selection& selection = selections_.at(name);
        // A failed allocation can have left the name behind.
        if (!selection.client ||
            (&selection.client->attachments != &holder && &selection.window->attachments != &holder))
            continue;
        selections_of(*selection.client).erase(name);
        selections_of(*selection.window).erase(name);
        selection = {.last_change = selection.last_change};
        changed.emit(name, selection, cause);
    }
}

void add_selection_requests(RequestTable& table)
{
    table.on(set_selection_owner);
    table.on(get_selection_owner);
    table.on(convert_selection);
}

} // namespace dix
