#include "input/core/core.hpp"
#include "input/focus/focus.hpp"
#include "input/input.hpp"

namespace input {
namespace {

void set_input_focus(Input& input, dix::Client& client, const x::SetInputFocus& request)
{
    set_focus(input.keyboard_for(client), FocusTarget::from_client(client, request.focus, x::input_focus::pointer_root),
              static_cast<std::uint32_t>(request.revert_to), dix::Time::from_client(request.time));
}

x::GetInputFocusReply get_input_focus(Input& input, dix::Client& client, const x::GetInputFocus&)
{
    const Focus& focus = input.keyboard_for(client).focus;
    return {static_cast<x::RevertTo>(focus.revert_to), focus.target.id()};
}

void send_event(Input& input, dix::Client& client, const x::SendEvent& request)
{
    wire::Event event = input.server.requests.parse_event(request.event, client.order());
    event.bytes[0] |= wire::Event::sent_flag;
    const auto [first, last] = resolve_destination(input.keyboard_for(client), client, request.destination);
    if (first && request.event_mask == 0) {
        if (dix::Client* creator = input.server.resources.owner_of(first->id())->client)
            creator->send(event);
        return;
    }
    std::uint32_t mask = request.event_mask;
    for (const dix::Window* window = first; window; window = window->parent()) {
        if (window->selections.deliver(mask, event) || !request.propagate || window == last)
            return;
        mask &= ~window->attributes.do_not_propagate;
    }
}

} // namespace

Destination resolve_destination(const Device& keyboard, dix::Client& client, x::Id destination)
{
    Destination resolved;
    if (destination == x::send_event_dest::pointer_window)
        resolved.first = keyboard.sprite().window;
    else if (destination == x::send_event_dest::item_focus)
        resolved = {key_source_window(keyboard), focus_window(keyboard)};
    else
        return {&client.find<dix::Window>(destination, dix::Access::write)};
    if (resolved.first)
        client.accessing.emit(*resolved.first, dix::Access::write);
    return resolved;
}

void add_focus_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, set_input_focus);
    table.on(input, get_input_focus);
    table.on(input, send_event);
}

} // namespace input
