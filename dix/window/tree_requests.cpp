#include "dix/requests.hpp"
#include "dix/server.hpp"
#include "dix/window/configure.hpp"
#include "dix/window/save_set.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_claims.hpp"

namespace dix {
namespace {

/// Looks up a window whose children are to change, and waits until they may.
Window& find_parent(Client& client, x::Id id, Access access)
{
    auto& window = client.find<Window>(id, access);
    client.await([&](Claims& claims) { claim_children(claims, window); });
    return window;
}

void destroy_window(Client& client, const x::DestroyWindow& request)
{
    auto& window = client.find<Window>(request.window, Access::destroy);
    if (!window.parent())
        return;
    client.await([&](Claims& claims) { claim_window(claims, window); });
    client.destroy<Window>(request.window);
}

void destroy_subwindows(Client& client, const x::DestroySubwindows& request)
{
    destroy_children(find_parent(client, request.window, Access::destroy));
}

void change_save_set_request(Client& client, const x::ChangeSaveSet& request)
{
    change_save_set(client, request.mode, {&client.find<Window>(request.window, Access::manage)});
}

int height_of(const Window& window)
{
    int height = 0;
    for (const Window* child : window.children())
        height = std::max(height, 1 + height_of(*child));
    return height;
}

void reparent(Client& client, const x::ReparentWindow& request)
{
    auto& window = client.find<Window>(request.window, Access::manage);
    auto& parent = client.find<Window>(request.parent, Access::use);
    const bool shares_background = window.attributes.background.kind == Filling::Kind::parent_relative;
    if (&parent.screen() != &window.screen() || window.holds(parent) ||
        (parent.is_input_only() && !window.is_input_only()) || (shares_background && parent.depth() != window.depth()))
        throw x::BadMatch{};
    if (parent.nesting() + height_of(window) >= client.account().limits().window_depth)
        client.account().refuse("-maxnesting");
    client.await([&](Claims& claims) {
        claim_window(claims, window);
        if (window.is_mapped() && !window.is_input_only())
            claim_place(claims, parent, render::Box::at({request.x, request.y}, window.outer_bounds().size()));
    });
    reparent_window(window, parent, {request.x, request.y}, &client);
}

void map(Client& client, const x::MapWindow& request)
{
    auto& window = client.find<Window>(request.window, Access::manage);
    client.await([&](Claims& claims) {
        if (!window.is_mapped() && !window.is_input_only() && !redirector_of(window, &client))
            claim_place(claims, *window.parent(), window.geometry().outer_box());
    });
    map_window(window, &client);
}

void map_subwindows(Client& client, const x::MapSubwindows& request)
{
    map_children(find_parent(client, request.window, Access::manage), &client);
}

void unmap(Client& client, const x::UnmapWindow& request)
{
    auto& window = client.find<Window>(request.window, Access::manage);
    client.await([&](Claims& claims) { claim_window(claims, window); });
    unmap_window(window);
}

void unmap_subwindows(Client& client, const x::UnmapSubwindows& request)
{
    unmap_children(find_parent(client, request.window, Access::manage));
}

void configure(Client& client, const x::ConfigureWindow& request)
{
    auto& window = client.find<Window>(request.window, Access::manage);
    const auto& list = request.value_list;
    if ((list.sibling && !list.stack_mode) || (window.is_input_only() && list.border_width.value_or(0) != 0))
        throw x::BadMatch{};
    if (list.width == 0 || list.height == 0)
        throw x::BadValue{0};
    Window* sibling = list.sibling ? &client.find<Window>(*list.sibling, Access::inspect) : nullptr;
    if (sibling && (sibling == &window || sibling->parent() != window.parent()))
        throw x::BadMatch{};
    if (!window.parent())
        return;

    const auto& [position, size, border_width] = window.geometry();
    Geometry wanted{{list.x.value_or(position.x), list.y.value_or(position.y)},
                    {list.width.value_or(size.width), list.height.value_or(size.height)},
                    list.border_width.value_or(border_width)};
    if (Client* redirector = redirector_of(window, &client))
        return redirector->send(x::ConfigureRequestEvent{list.stack_mode.value_or(x::StackMode::above),
                                                         window.parent()->id(), window.id(), id_of(sibling),
                                                         wanted.position.x, wanted.position.y, wanted.size.width,
                                                         wanted.size.height, wanted.border_width, request.value_mask});
    client.await([&](Claims& claims) {
        claim_window(claims, window);
        // Resizing may be redirected, and the window then moves with its present size.
        if (window.takes_up_pixels())
            claim_place(
                claims, *window.parent(),
                wanted.outer_box().bounding_box(Geometry{wanted.position, size, wanted.border_width}.outer_box()));
    });
    const auto restacking =
        list.stack_mode ? std::optional{Restacking{*list.stack_mode, sibling, wanted}} : std::nullopt;
    if (Client* redirector = window.selections.anyone(x::event_mask::resize_redirect, &client);
        redirector && wanted.size != size) {
        redirector->send(x::ResizeRequestEvent{window.id(), wanted.size.width, wanted.size.height});
        wanted.size = size;
    }
    configure_window(window, wanted, restacking);
}

void circulate(Client& client, const x::CirculateWindow& request)
{
    circulate_children(find_parent(client, request.window, Access::manage), request.direction, &client);
}

x::GetGeometryReply get_geometry(Client& client, const x::GetGeometry& request)
{
    auto& drawable = client.find<Drawable>(request.drawable, Access::inspect);
    const auto* window = drawable.as<Window>();
    const auto [position, size, border_width] = window ? window->geometry() : Geometry{.size = drawable.size()};
    return {drawable.depth(), drawable.screen().root().id(), position.x, position.y, size.width, size.height,
            border_width};
}

x::QueryTreeReply query_tree(Client& client, const x::QueryTree& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    const auto children = window.ordinary_children() | std::views::transform(id_of);
    return {window.screen().root().id(), id_of(window.parent()), {children.begin(), children.end()}};
}

x::TranslateCoordinatesReply translate_coordinates(Client& client, const x::TranslateCoordinates& request)
{
    const auto& source = client.find<Window>(request.src_window, Access::inspect);
    const auto& target = client.find<Window>(request.dst_window, Access::inspect);
    if (&source.screen() != &target.screen())
        return {.same_screen = false};
    const auto point = render::Point{request.src_x, request.src_y} + source.origin() - target.origin();
    return {true, id_of(target.child_at(point)), point.x, point.y};
}

} // namespace

void add_tree_requests(RequestTable& table)
{
    table.on(destroy_window);
    table.on(destroy_subwindows);
    table.on(change_save_set_request);
    table.on(reparent);
    table.on(map);
    table.on(map_subwindows);
    table.on(unmap);
    table.on(unmap_subwindows);
    table.on(configure);
    table.on(circulate);
    table.on(get_geometry);
    table.on(query_tree);
    table.on(translate_coordinates);
}

} // namespace dix
