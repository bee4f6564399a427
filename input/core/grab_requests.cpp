#include "dix/dispatch/setup_reply.hpp"
#include "input/core/core.hpp"
#include "input/grab/passive_grabs.hpp"
#include "input/input.hpp"
#include "input/pointer/cursor.hpp"

namespace input {
namespace {

using dix::Access;
using dix::Client;
using dix::Time;
using dix::Window;

constexpr auto core = Dialect::Kind::core;
constexpr std::uint32_t key_events = x::event_mask::key_press | x::event_mask::key_release;
/// From ButtonPress to KeymapState.
constexpr std::uint32_t pointer_events = (2 * x::event_mask::keymap_state - 1) & ~key_events;

std::uint32_t checked_pointer_events(std::uint32_t mask)
{
    if (mask & ~pointer_events)
        throw x::BadValue{mask};
    return mask;
}

Grab pointer_grab(Input& input, Client& client, const auto& request)
{
    Grab grab{
        .client = &client,
        .dialect = &input.dialect(core),
        .mask = checked_pointer_events(request.event_mask),
        .owner_events = request.owner_events,
        .freezes_device = request.pointer_mode == x::GrabMode::sync,
        .freezes_others = request.keyboard_mode == x::GrabMode::sync,
    };
    grab.window = &client.find<Window>(request.grab_window, Access::use);
    if (auto* confine_to = client.find_unless_none<Window>(request.confine_to, Access::use))
        grab.confine_to = confine_to;
    grab.cursor = dix::share(client.find_unless_none<dix::Cursor>(request.cursor, Access::use));
    return grab;
}

Grab keyboard_grab(Input& input, Client& client, const auto& request)
{
    return {
        .client = &client,
        .window = &client.find<Window>(request.grab_window, Access::use),
        .dialect = &input.dialect(core),
        .mask = key_events,
        .owner_events = request.owner_events,
        .freezes_device = request.keyboard_mode == x::GrabMode::sync,
        .freezes_others = request.pointer_mode == x::GrabMode::sync,
    };
}

x::GrabPointerReply grab_pointer(Input& input, Client& client, const x::GrabPointer& request)
{
    return {
        grab_device(input.pointer_for(client), pointer_grab(input, client, request), Time::from_client(request.time))};
}

void ungrab_pointer(Input& input, Client& client, const x::UngrabPointer& request)
{
    ungrab_device(input.pointer_for(client), client, core, Time::from_client(request.time));
}

void change_active_pointer_grab(Input& input, Client& client, const x::ChangeActivePointerGrab& request)
{
    const auto mask = checked_pointer_events(request.event_mask);
    auto* cursor = client.find_unless_none<dix::Cursor>(request.cursor, Access::use);
    Device& pointer = input.pointer_for(client);
    auto& grab = pointer.grab;
    if (!grab || grab->client != &client || !Time::from_client(request.time).is_between_now_and(pointer.last_grab_time))
        return;
    if (grab->dialect->kind() == core)
        grab->mask = mask;
    grab->cursor = dix::share(cursor);
    show_cursor(pointer);
}

x::GrabKeyboardReply grab_keyboard(Input& input, Client& client, const x::GrabKeyboard& request)
{
    return {grab_device(input.keyboard_for(client), keyboard_grab(input, client, request),
                        Time::from_client(request.time))};
}

void ungrab_keyboard(Input& input, Client& client, const x::UngrabKeyboard& request)
{
    ungrab_device(input.keyboard_for(client), client, core, Time::from_client(request.time));
}

void grab_button(Input& input, Client& client, const x::GrabButton& request)
{
    add_passive_grab(core_trigger(EventType::button_press, request.button, request.modifiers),
                     pointer_grab(input, client, request));
}

void ungrab_button(Input& input, Client& client, const x::UngrabButton& request)
{
    remove_passive_grab(core_trigger(EventType::button_press, request.button, request.modifiers), client,
                        input.dialect(core), request.grab_window);
}

void grab_key(Input& input, Client& client, const x::GrabKey& request)
{
    add_passive_grab(core_trigger(EventType::key_press, request.key, request.modifiers),
                     keyboard_grab(input, client, request));
}

void ungrab_key(Input& input, Client& client, const x::UngrabKey& request)
{
    remove_passive_grab(core_trigger(EventType::key_press, request.key, request.modifiers), client, input.dialect(core),
                        request.grab_window);
}

void allow(Input& input, Client& client, const x::AllowEvents& request)
{
    using enum AllowMode;
    constexpr std::array modes{async_device, sync_device,   replay_device, async_device,
                               sync_device,  replay_device, async_all,     sync_all};
    Device& device = request.mode <= x::Allow::replay_pointer ? input.pointer_for(client) : input.keyboard_for(client);
    allow_events(device, client, core, modes.at(static_cast<std::size_t>(request.mode)),
                 Time::from_client(request.time));
}

} // namespace

Trigger core_trigger(EventType type, int detail, std::uint32_t modifiers)
{
    if (type == EventType::key_press && detail != x::grab::any && detail < dix::min_keycode)
        throw x::BadValue{detail};
    if (modifiers != x::mod_mask::any && modifiers > 0xff)
        throw x::BadValue{modifiers};
    return {
        .type = type,
        .details = Trigger::one_or_all(detail == x::grab::any ? std::nullopt : std::optional{detail}),
        .modifiers = Trigger::one_or_all(modifiers == x::mod_mask::any ? std::nullopt : std::optional<int>{modifiers}),
    };
}

void add_grab_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(input, grab_pointer);
    table.on(input, ungrab_pointer);
    table.on(input, change_active_pointer_grab);
    table.on(input, grab_keyboard);
    table.on(input, ungrab_keyboard);
    table.on(input, grab_button);
    table.on(input, ungrab_button);
    table.on(input, grab_key);
    table.on(input, ungrab_key);
    table.on(input, allow);
}

} // namespace input
