#include "dix/window/tree.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/tree_update.hpp"
#include "os/out_of_memory.hpp"

namespace dix {
namespace {

void map_within(TreeUpdate& update, Window& window, const Client* requester)
{
    if (window.is_mapped())
        return;
    if (Client* redirector = redirector_of(window, requester))
        return redirector->send(x::MapRequestEvent{window.parent()->id(), window.id()});
    notify_structure(window, x::MapNotifyEvent{.override_redirect = window.attributes.override_redirect});
    update.map(window);
}

void unmap_within(TreeUpdate& update, Window& window)
{
    if (!window.is_mapped())
        return;
    notify_structure(window, x::UnmapNotifyEvent{});
    update.unmap(window);
}

/// The grey pattern that X servers started with for their first twenty years.
Filling weave(Screen& screen)
{
    constexpr int period = 4;
    constexpr std::array<int, period> white_columns{3, 1, 2, 0};
    render::Renderer& renderer = screen.renderer();
    render::Buffer tile = renderer.allocate({period, period}, screen.depths().front());
    const render::Region all{tile.bounds()};
    renderer.fill_all({tile, {}, all}, {.foreground = screen.black_pixel()});
    for (int y = 0; y < period; ++y)
        renderer.fill_all({tile, {}, render::Box::at({white_columns[y], y}, {1, 1})},
                          {.foreground = screen.white_pixel()});
    return {.kind = Filling::Kind::tile, .tile = std::make_shared<Pixmap>(x::none, screen, std::move(tile))};
}

Filling root_background(Screen& screen)
{
    switch (screen.server().settings.root_background) {
    case RootBackground::black: return {Filling::Kind::pixel, screen.black_pixel()};
    case RootBackground::white: return {Filling::Kind::pixel, screen.white_pixel()};
    case RootBackground::weave: return weave(screen);
    default: return {};
    }
}

} // namespace

WindowAttributes default_root_attributes(Screen& screen)
{
    return {
        .background = root_background(screen),
        .border = {Filling::Kind::pixel, screen.black_pixel()},
        .colormap = &screen.default_colormap(),
    };
}

void show_root(Window& root)
{
    root.attributes = default_root_attributes(root.screen());
    TreeUpdate::start(root);
}

Client* redirector_of(const Window& window, const Client* requester)
{
    if (window.attributes.override_redirect)
        return nullptr;
    return window.parent()->selections.anyone(x::event_mask::substructure_redirect, requester);
}

void add_to_tree(Window& window)
{
    Window& parent = *window.parent();
    const auto& [position, size, border_width] = window.geometry();
    TreeUpdate{parent}.link(window, position);
    if (window.attributes.colormap)
        window.attributes.colormap->note_user(window);
    window.server().signals.window_adopted.emit(window, nullptr);
    parent.selections.deliver(x::event_mask::substructure_notify,
                              x::CreateNotifyEvent{parent.id(), window.id(), position.x, position.y, size.width,
                                                   size.height, border_width, window.attributes.override_redirect});
}

void dismantle(Window& window)
{
    // A window that goes because its parent does, whose ID is free already, is not unmapped first.
    ResourceTable& resources = window.server().resources;
    if (resources.find(window.parent()->id()))
        os::unless_out_of_memory([&] { unmap_window(window); });
    while (!window.children().empty())
        resources.free(window.children().back()->id());
    notify_structure(window, x::DestroyNotifyEvent{});
    os::unless_out_of_memory([&] { window.server().signals.window_destroyed.emit(window); });
    TreeUpdate{*window.parent()}.unlink(window);
}

void destroy_children(Window& window)
{
    unmap_children(window);
    const auto children = window.ordinary_children();
    for (const Window* child : std::vector(children.begin(), children.end()))
        window.server().resources.free(child->id());
}

void map_window(Window& window, const Client* requester)
{
    if (!window.parent())
        return;
    TreeUpdate update{*window.parent()};
    map_within(update, window, requester);
    update.finish();
}

void map_children(Window& window, const Client* requester)
{
    TreeUpdate update{window};
    for (Window* child : window.ordinary_children() | std::views::reverse)
        map_within(update, *child, requester);
    update.finish();
}

void unmap_window(Window& window)
{
    if (!window.parent())
        return;
    TreeUpdate update{*window.parent()};
    unmap_within(update, window);
    update.finish();
}

void unmap_children(Window& window)
{
    TreeUpdate update{window};
    for (Window* child : window.ordinary_children())
        unmap_within(update, *child);
    update.finish();
}

void reparent_window(Window& window, Window& parent, render::Point position, const Client* requester)
{
    parent.make_room_for_child();
    const bool was_mapped = window.is_mapped();
    unmap_window(window);

    const x::ReparentNotifyEvent event{parent.id(), window.id(), parent.id(),
                                       position.x,  position.y,  window.attributes.override_redirect};
    notify_structure(window, event);
    parent.selections.deliver(x::event_mask::substructure_notify, event);
    Window& former_parent = *window.parent();
    TreeUpdate{former_parent}.unlink(window);
    TreeUpdate{parent}.link(window, position);
    window.server().signals.window_adopted.emit(window, &former_parent);

    if (was_mapped)
        map_window(window, requester);
}

void reshape(Window& window, std::optional<render::Region> Shapes::* shape, std::optional<render::Region> region)
{
    window.shapes.*shape = std::move(region);
    TreeUpdate update{*window.parent()};
    update.refresh(window);
    update.finish();
}

void set_storage(Window& window, Storage storage)
{
    if (storage == window.storage())
        return;
    TreeUpdate update{*window.parent()};
    update.set_storage(window, storage);
    update.finish();
}

} // namespace dix
