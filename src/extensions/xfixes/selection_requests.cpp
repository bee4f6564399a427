#include "src/extensions/xfixes/listeners.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

struct SelectionWatch {
    std::unordered_map<x::Atom, Listeners> listeners;
    os::Subscription changed;
};

xf::SelectionEvent subtype_for(dix::Selections::Cause cause)
{
    using Cause = dix::Selections::Cause;
    return cause == Cause::set_owner          ? xf::SelectionEvent::set_selection_owner
           : cause == Cause::window_destroyed ? xf::SelectionEvent::selection_window_destroy
                                              : xf::SelectionEvent::selection_client_close;
}

void announce_selection(const SelectionWatch& watch, x::Atom name, const dix::Selection& selection,
                        dix::Selections::Cause cause)
{
    const auto found = watch.listeners.find(name);
    if (found == watch.listeners.end())
        return;
    const xf::SelectionEvent subtype = subtype_for(cause);
    found->second.for_each(1U << static_cast<int>(subtype), [&](Client& client, const Window& window) {
        client.send(xf::SelectionNotifyEvent{subtype, window.id(), id_of(selection.window), name,
                                             dix::Time::now().timestamp(), selection.last_change.timestamp()});
    });
}

void select_selection_input(SelectionWatch& watch, Client& client, const xf::SelectSelectionInput& request)
{
    auto& window = client.find<Window>(request.window, Access::inspect);
    watch.listeners[request.selection].select(client, window, request.event_mask);
}

} // namespace

void add_selection_requests(input::Input& input)
{
    auto& watch = input.attachments.get<SelectionWatch>();
    watch.changed = input.server.selections.changed.subscribe(std::bind_front(announce_selection, std::cref(watch)));
    input.server.requests.on(watch, select_selection_input);
}

} // namespace extensions::xfixes
