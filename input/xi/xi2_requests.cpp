#include "input/core/core.hpp"
#include "input/focus/focus.hpp"
#include "input/pointer/cursor.hpp"
#include "input/xi/xi2_dialect.hpp"

namespace input::xi {
namespace {

constexpr int newest_minor_version = 4;
constexpr Mask raw_events = 0x1f * xi_event_mask::raw_key_press | 7 * xi_event_mask::raw_touch_begin;
constexpr std::array sequences{EventType::touch_begin, EventType::pinch_begin, EventType::swipe_begin};

XIQueryVersionReply query_version(Client& client, const XIQueryVersion& request)
{
    if (request.major_version < 2)
        throw x::BadValue{request.major_version};
    const int asked =
        request.major_version > 2 ? newest_minor_version : std::min(request.minor_version, newest_minor_version);
    // Libraries within one program may each ask. From 2.2 on, versions only add to each other, so all can be served.
    std::optional<int>& agreed = client.attachments.get<ClientVersion>().minor;
    if (agreed && asked < std::min(*agreed, 2))
        throw x::BadValue{request.major_version};
    if (agreed && *agreed < 2)
        return {2, *agreed};
    agreed = std::max(agreed.value_or(0), asked);
    return {2, asked};
}

Mask checked_selection(const Xi2Selections& selections, const Client& client, const Window& window,
                       const DeviceSet& devices, Mask mask)
{
    if ((mask & xi_event_mask::hierarchy) && devices.id() != device::all)
        throw x::BadValue{HierarchyEvent{}.event_type};
    if ((mask & raw_events) && window.parent())
        throw x::BadValue{RawKeyPressEvent{}.event_type};
    for (const EventType beginning : sequences) {
        const Mask phases = phases_of(beginning);
        const Mask related = beginning == EventType::touch_begin ? phases | xi_event_mask::touch_ownership : phases;
        if ((mask & related) && (mask & phases) != phases)
            throw x::BadValue{static_cast<int>(beginning)};
        if (selections.is_taken(client, devices, mask & phases))
            throw x::BadAccess{};
    }
    return mask;
}

void select_events(Input& input, Client& client, const XISelectEvents& request)
{
    if (request.masks.empty())
        throw x::BadValue{0};
    auto& window = client.find<Window>(request.window, Access::inspect);
    auto& selections = window.attachments.get<Xi2Selections>();
    std::vector<std::pair<DeviceSet, Mask>> wanted;
    for (const EventMask& entry : request.masks) {
        const DeviceSet devices{input, entry.deviceid};
        wanted.emplace_back(devices, checked_selection(selections, client, window, devices, parse_mask(entry.mask)));
    }
    for (const auto& [devices, mask] : wanted)
        selections.set(client, devices, mask);
}

XIGetSelectedEventsReply get_selected_events(Client& client, const XIGetSelectedEvents& request)
{
    XIGetSelectedEventsReply reply;
    for (const auto& entry :
         client.find<Window>(request.window, Access::inspect).attachments.get<Xi2Selections>().entries()) {
        const auto bytes = bytes_of(entry.mask);
        if (entry.client == &client)
            reply.masks.push_back({entry.devices.id(), entry.mask >> 32 ? 2 : 1, {bytes.begin(), bytes.end()}});
    }
    std::ranges::sort(reply.masks, {}, &EventMask::deviceid);
    return reply;
}

/// A master pointer or a floating one.
Device& find_sprite_owner(const Input& input, int id)
{
    Device& device = find_device(input, id);
    if (device.is_keyboard() || device.master)
        throw BadDevice{id};
    return device;
}

XIQueryPointerReply query_pointer(Input& input, Client& client, const XIQueryPointer& request)
{
    Device& pointer = find_sprite_owner(input, request.deviceid);
    const auto& window = client.find<Window>(request.window, Access::inspect);
    stop_motion_hint(pointer, client);
    const Event now = pointer.event_now(EventType::motion);
    const bool same_screen = now.position.screen == &window.screen();
    return {
        .root = now.position.screen->root().id(),
        .child = dix::id_of(window.child_towards(*pointer.sprite().window)),
        .root_x = to_fixed_16(now.position.x),
        .root_y = to_fixed_16(now.position.y),
        .win_x = same_screen ? to_fixed_16(now.position.x - window.origin().x) : 0,
        .win_y = same_screen ? to_fixed_16(now.position.y - window.origin().y) : 0,
        .same_screen = same_screen,
        .mods = modifiers_of(without_effective(now.keyboard)),
        .group = group_of(without_effective(now.keyboard)),
        .buttons = mask_words(client, now.buttons, now.buttons.size() / 32),
    };
}

void warp(Input& input, Client& client, const XIWarpPointer& request)
{
    warp_pointer(find_sprite_owner(input, request.deviceid), client,
                 {request.src_win,
                  request.dst_win,
                  {request.src_x >> 16, request.src_y >> 16},
                  {request.src_width, request.src_height},
                  {request.dst_x / 0x10000, request.dst_y / 0x10000}});
}

void change_cursor(Input& input, Client& client, const XIChangeCursor& request)
{
    Device& pointer = find_sprite_owner(input, request.deviceid);
    if (!pointer.is_master())
        throw BadDevice{pointer.id};
    auto& entries = client.find<Window>(request.window, Access::manage).attachments.get<DeviceCursors>().entries;
    auto* cursor = client.find_unless_none<dix::Cursor>(request.cursor, Access::use);
    std::erase_if(entries, [&](const auto& entry) { return !entry.first || entry.first == &pointer; });
    if (cursor)
        entries.emplace_back(&pointer, dix::share(cursor));
    input.server.signals.cursor_changed.emit();
}

/// The client that owns a resource; None is the asking client.
Client& client_named_by(Client& asking, x::Id id)
{
    if (id == x::none)
        return asking;
    const dix::Owner* owner = asking.server().resources.owner_of(id);
    if (!owner || !owner->client || !asking.server().resources.find(id))
        throw x::BadWindow{id};
    return *owner->client;
}

void set_client_pointer(Input& input, Client& client, const XISetClientPointer& request)
{
    Device& device = find_device(input, request.deviceid);
    if (!device.is_master())
        throw BadDevice{device.id};
    client_named_by(client, request.window).attachments.get<ClientPreferences>().pointer = &device.pointer();
}

XIGetClientPointerReply get_client_pointer(Input& input, Client& client, const XIGetClientPointer& request)
{
    return {true, input.pointer_for(client_named_by(client, request.window)).id};
}

void xi_set_focus(Input& input, Client& client, const XISetFocus& request)
{
    Device& device = find_focusable(input, request.deviceid);
    set_focus(device, FocusTarget::from_client(client, request.window, x::input_focus::pointer_root),
              x::input_focus::parent, Time::from_client(request.time));
}

XIGetFocusReply xi_get_focus(Input& input, Client&, const XIGetFocus& request)
{
    return {find_focusable(input, request.deviceid).focus.target.id()};
}

} // namespace

void add_xi2_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(query_version);
    table.on(input, select_events);
    table.on(get_selected_events);
    table.on(input, query_pointer);
    table.on(input, warp);
    table.on(input, change_cursor);
    table.on(input, set_client_pointer);
    table.on(input, get_client_pointer);
    table.on(input, xi_set_focus);
    table.on(input, xi_get_focus);
}

} // namespace input::xi
