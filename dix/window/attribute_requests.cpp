#include "dix/colormap/colormap.hpp"
#include "dix/requests.hpp"
#include "dix/server.hpp"
#include "dix/window/attribute_reader.hpp"
#include "dix/window/exposure.hpp"
#include "dix/window/own_buffer.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_claims.hpp"
#include "dix/window/tree_update.hpp"

namespace dix {
namespace {

constexpr std::uint32_t exclusive_events =
    x::event_mask::substructure_redirect | x::event_mask::resize_redirect | x::event_mask::button_press;

[[gnu::flatten]] void create_window(Client& client, const x::CreateWindow& request)
{
    const auto id = client.unused_id(request.wid);
    auto& parent = client.find<Window>(request.parent, Access::use);
    NewWindow plan{client, parent, request};

    auto& window = client.create<Window>(id, parent.screen(), &parent, plan.geometry, *plan.visual, plan.depth);
    window.attributes = std::move(plan.attributes);
    try {
        add_to_tree(window);
        window.selections.select(client, plan.event_mask);
    } catch (const std::bad_alloc&) {
        client.server().resources.free(id);
        throw;
    }
}

void change_window_attributes(Client& client, const x::ChangeWindowAttributes& request)
{
    const auto& list = request.value_list;
    const bool only_selecting = request.value_mask == x::cw::event_mask;
    auto& window = client.find<Window>(request.window, only_selecting ? Access::inspect : Access::manage);
    const AttributeReader reader{client, window.screen(), window.parent(), window.visual(), window.depth()};
    auto attributes = reader.read(window.attributes, request.value_mask, list);
    if (list.event_mask && window.selections.anyone(*list.event_mask & exclusive_events, &client))
        throw x::BadAccess{};
    // A border's tile lines up with the background's, which may move.
    const auto is_relative = [](const Filling& filling) { return filling.kind == Filling::Kind::parent_relative; };
    const bool repaints_border = list.border_pixmap || list.border_pixel ||
                                 is_relative(window.attributes.background) != is_relative(attributes.background);
    client.await([&](Claims& claims) {
        if (repaints_border || attributes.backing_store != window.attributes.backing_store)
            claim_window(claims, window);
        // A paused copy paints the background where its source had nothing.
        else if (list.background_pixel || list.background_pixmap)
            claims.add_object(&window.attributes.background, render::Access::write);
    });

    if (list.colormap && attributes.colormap)
        attributes.colormap->note_user(window);
    if (list.event_mask)
        window.selections.select(client, *list.event_mask);
    const WindowAttributes before = std::exchange(window.attributes, std::move(attributes));
    if (before.colormap.get() != window.attributes.colormap.get())
        notify_colormap(window, true);
    if (needs_own_buffer(window) != window.has_own_buffer()) {
        TreeUpdate update{*window.parent()};
        update.refresh(window);
        update.finish();
    }
    if (repaints_border)
        paint_border(window, window.outer_bounds());
    if (list.cursor)
        client.server().signals.cursor_changed.emit();
}

x::GetWindowAttributesReply get_window_attributes(Client& client, const x::GetWindowAttributes& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    const WindowAttributes& attributes = window.attributes;
    return {
        .backing_store = attributes.backing_store,
        .visual = window.visual().id,
        .class_ = window.is_input_only() ? x::WindowClass::input_only : x::WindowClass::input_output,
        .bit_gravity = attributes.bit_gravity,
        .win_gravity = attributes.win_gravity,
        .backing_planes = attributes.backing_planes,
        .backing_pixel = attributes.backing_pixel,
        .save_under = attributes.save_under,
        .map_is_installed = attributes.colormap && attributes.colormap->is_installed(),
        .map_state = window.is_viewable() ? x::MapState::viewable
                     : window.is_mapped() ? x::MapState::unviewable
                                          : x::MapState::unmapped,
        .override_redirect = attributes.override_redirect,
        .colormap = id_of(attributes.colormap.get()),
        .all_event_masks = window.selections.all(),
        .your_event_mask = window.selections.of(client),
        .do_not_propagate_mask = attributes.do_not_propagate,
    };
}

} // namespace

void add_attribute_requests(RequestTable& table)
{
    table.on(create_window);
    table.on(change_window_attributes);
    table.on(get_window_attributes);
}

} // namespace dix
