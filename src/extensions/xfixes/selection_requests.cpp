#include "os/scope_exit.hpp"
#include "src/extensions/listeners.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

/// An attachment of a client. The names need not be atoms, so there is no end to them.
struct WatchedSelections {
    std::unordered_map<x::Atom, Listeners> by_name;
};

struct SelectionWatch {
    os::Subscription changed;
};

xf::SelectionEvent subtype_for(dix::Selections::Cause cause)
{
    using Cause = dix::Selections::Cause;
    return cause == Cause::set_owner          ? xf::SelectionEvent::set_selection_owner
           : cause == Cause::window_destroyed ? xf::SelectionEvent::selection_window_destroy
                                              : xf::SelectionEvent::selection_client_close;
}

void announce_selection(const dix::Server& server, x::Atom name, const dix::Selection& selection,
                        dix::Selections::Cause cause)
{
    const xf::SelectionEvent subtype = subtype_for(cause);
    const auto tell = [&](Client& client, const dix::Drawable& window) {
        client.send(xf::SelectionNotifyEvent{subtype, window.id(), id_of(selection.window), name,
                                             dix::Time::now().timestamp(), selection.last_change.timestamp()});
    };
    for (const auto& client : server.dispatcher.clients())
        if (const auto* watched = client->attachments.find<WatchedSelections>();
            watched && watched->by_name.contains(name))
            watched->by_name.at(name).for_each(1U << static_cast<int>(subtype), tell);
}

void select_selection_input(Client& client, const xf::SelectSelectionInput& request)
{
    auto& window = client.find<Window>(request.window, Access::inspect);
    auto& by_name = client.attachments.get<WatchedSelections>().by_name;
    Listeners& listeners = by_name[request.selection];
    const os::ScopeExit drop_if_empty{[&] {
        if (listeners.empty())
            by_name.erase(request.selection);
    }};
    listeners.select(client, window, request.event_mask);
}

} // namespace

void add_selection_requests(Context& context)
{
    context.attachments.get<SelectionWatch>().changed =
        context.server.selections.changed.subscribe(std::bind_front(announce_selection, std::cref(context.server)));
    context.server.requests.on(select_selection_input);
}

} // namespace extensions::xfixes
