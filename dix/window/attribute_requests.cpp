#include "dix/colormap/colormap.hpp"
#include "dix/cursor/cursor.hpp"
#include "dix/requests.hpp"
#include "dix/server.hpp"
#include "dix/window/exposure.hpp"
#include "dix/window/own_surface.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_update.hpp"

namespace dix {
namespace {

constexpr x::Id copy_from_parent = 0;

constexpr std::uint32_t input_only_attributes =
    x::cw::win_gravity | x::cw::event_mask | x::cw::dont_propagate | x::cw::override_redirect | x::cw::cursor;

constexpr std::uint32_t exclusive_events =
    x::event_mask::substructure_redirect | x::event_mask::resize_redirect | x::event_mask::button_press;

constexpr std::uint32_t device_events =
    x::event_mask::key_press | x::event_mask::key_release | x::event_mask::button_press |
    x::event_mask::button_release | x::event_mask::pointer_motion | x::event_mask::button1_motion |
    x::event_mask::button2_motion | x::event_mask::button3_motion | x::event_mask::button4_motion |
    x::event_mask::button5_motion | x::event_mask::button_motion;

/// Checks a value list against a window, which need not exist yet, and works out its attributes.
struct AttributeReader {
    Client& client;
    const Screen& screen;
    const Window* parent;
    const Visual& visual;
    int depth;

    const WindowAttributes& parent_of_same_depth() const
    {
        if (parent->depth() != depth)
            throw x::BadMatch{};
        return parent->attributes;
    }

    Filling tile(x::Id id) const
    {
        auto& pixmap = client.find<Pixmap>(id, Access::read);
        pixmap.require_format(screen, depth);
        return {.kind = Filling::Kind::tile, .tile = share(&pixmap)};
    }

    Filling background(x::Id id) const
    {
        if (id != x::back_pixmap::none && id != x::back_pixmap::parent_relative)
            return tile(id);
        if (!parent)
            return default_root_attributes(screen).background;
        if (id == x::back_pixmap::none)
            return {};
        parent_of_same_depth();
        return {Filling::Kind::parent_relative};
    }

    Filling border(x::Id id) const
    {
        if (id != copy_from_parent)
            return tile(id);
        return parent ? parent_of_same_depth().border : default_root_attributes(screen).border;
    }

    Colormap* colormap(x::Id id) const
    {
        Colormap* colormap = parent ? parent->attributes.colormap.get() : nullptr;
        if (id != copy_from_parent)
            colormap = &client.find<Colormap>(id, Access::use);
        // Each visual belongs to one screen, so this checks the root too.
        if (!colormap || &colormap->visual() != &visual)
            throw x::BadMatch{};
        return colormap;
    }

    WindowAttributes read(WindowAttributes attributes, std::uint32_t mask, const auto& list) const
    {
        if (depth == 0 && (mask & ~input_only_attributes))
            throw x::BadMatch{};
        if (list.background_pixmap)
            attributes.background = background(*list.background_pixmap);
        if (list.background_pixel)
            attributes.background = {Filling::Kind::pixel, *list.background_pixel};
        if (list.border_pixmap)
            attributes.border = border(*list.border_pixmap);
        if (list.border_pixel)
            attributes.border = {Filling::Kind::pixel, *list.border_pixel};
        attributes.bit_gravity = list.bit_gravity.value_or(attributes.bit_gravity);
        attributes.win_gravity = list.win_gravity.value_or(attributes.win_gravity);
        attributes.backing_store = list.backing_store.value_or(attributes.backing_store);
        attributes.backing_planes = list.backing_planes.value_or(attributes.backing_planes);
        attributes.backing_pixel = list.backing_pixel.value_or(attributes.backing_pixel);
        attributes.override_redirect = list.override_redirect.value_or(attributes.override_redirect);
        attributes.save_under = list.save_under.value_or(attributes.save_under);
        attributes.do_not_propagate = list.do_not_propogate_mask.value_or(attributes.do_not_propagate);
        if (attributes.do_not_propagate & ~device_events)
            throw x::BadValue{attributes.do_not_propagate};
        if (list.colormap)
            attributes.colormap = colormap(*list.colormap);
        if (list.cursor)
            attributes.cursor = share(client.find_unless_none<Cursor>(*list.cursor, Access::use));
        return attributes;
    }
};

/// Zero for an InputOnly window.
int depth_for(const x::CreateWindow& request, const Window& parent)
{
    const bool input_only = request.class_ == x::WindowClass::copy_from_parent
                                ? parent.is_input_only()
                                : request.class_ == x::WindowClass::input_only;
    if (input_only ? request.depth != 0 || request.border_width != 0 : parent.is_input_only())
        throw x::BadMatch{};
    return input_only || request.depth != 0 ? request.depth : parent.depth();
}

void create_window(Client& client, const x::CreateWindow& request)
{
    const auto id = client.unused_id(request.wid);
    auto& parent = client.find<Window>(request.parent, Access::use);
    if (request.width == 0 || request.height == 0)
        throw x::BadValue{0};
    const int depth = depth_for(request, parent);
    Screen& screen = parent.screen();
    const Visual* visual = request.visual == copy_from_parent ? &parent.visual() : screen.find_visual(request.visual);
    if (!visual || (depth != 0 && visual->depth != depth))
        throw x::BadMatch{};
    if (parent.nesting() >= Window::deepest_nesting)
        throw x::BadAlloc{};

    auto list = request.value_list;
    if (depth != 0 && !list.border_pixel)
        list.border_pixmap = list.border_pixmap.value_or(copy_from_parent);
    if (depth != 0)
        list.colormap = list.colormap.value_or(copy_from_parent);
    auto attributes = AttributeReader{client, screen, &parent, *visual, depth}.read({}, request.value_mask, list);

    const Geometry geometry{{request.x, request.y}, {request.width, request.height}, request.border_width};
    auto& window = client.create<Window>(id, screen, &parent, geometry, *visual, depth);
    window.attributes = std::move(attributes);
    add_to_tree(window);
    window.selections.select(client, list.event_mask.value_or(0));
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

    if (list.event_mask)
        window.selections.select(client, *list.event_mask);
    const WindowAttributes before = std::exchange(window.attributes, std::move(attributes));
    if (before.colormap.get() != window.attributes.colormap.get())
        notify_colormap(window, true);
    if (needs_own_surface(window) != window.has_own_surface()) {
        TreeUpdate update{*window.parent()};
        update.refresh(window);
        update.finish();
    }
    // A border's tile lines up with the background's, which may have moved.
    const auto is_relative = [](const Filling& filling) { return filling.kind == Filling::Kind::parent_relative; };
    if (list.border_pixmap || list.border_pixel ||
        is_relative(before.background) != is_relative(window.attributes.background))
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
