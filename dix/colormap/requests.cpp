#include "dix/requests.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"

namespace dix {
namespace {

Color named_color(std::string_view name)
{
    const auto color = find_named_color(name);
    if (!color)
        throw x::BadName{};
    return *color;
}

void create_colormap(Client& client, const x::CreateColormap& request)
{
    const auto id = client.unused_id(request.mid);
    Screen& screen = client.find<Window>(request.window, Access::inspect).screen();
    const Visual* visual = screen.find_visual(request.visual);
    const bool allocate_all = request.alloc == x::ColormapAlloc::all;
    if (!visual || (allocate_all && !visual->is_dynamic()))
        throw x::BadMatch{};
    auto& colormap = client.create<Colormap>(id, screen, *visual);
    if (allocate_all)
        colormap.allocate_all();
}

void free_colormap(Client& client, const x::FreeColormap& request)
{
    const auto& colormap = client.find<Colormap>(request.cmap, Access::destroy);
    if (&colormap != &colormap.screen().default_colormap())
        client.destroy<Colormap>(request.cmap);
}

void copy_colormap_and_free(Client& client, const x::CopyColormapAndFree& request)
{
    const auto id = client.unused_id(request.mid);
    auto& source = client.find<Colormap>(request.src_cmap, Access::read);
    source.move_allocations(client.owner(), client.create<Colormap>(id, source.screen(), source.visual()));
}

void install_colormap(Client& client, const x::InstallColormap& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::manage);
    colormap.screen().install(colormap);
}

void uninstall_colormap(Client& client, const x::UninstallColormap& request)
{
    const auto& colormap = client.find<Colormap>(request.cmap, Access::manage);
    if (colormap.is_installed())
        colormap.screen().install(colormap.screen().default_colormap());
}

x::ListInstalledColormapsReply list_installed_colormaps(Client& client, const x::ListInstalledColormaps& request)
{
    return {.cmaps = {client.find<Window>(request.window, Access::inspect).screen().installed_colormap().id()}};
}

x::AllocColorReply alloc_color(Client& client, const x::AllocColor& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::use);
    const auto pixel = colormap.allocate(client.owner(), {request.red, request.green, request.blue});
    const auto [red, green, blue] = colormap.color_of(pixel);
    return {red, green, blue, pixel};
}

x::AllocNamedColorReply alloc_named_color(Client& client, const x::AllocNamedColor& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::use);
    const Color exact = named_color(request.name);
    const auto pixel = colormap.allocate(client.owner(), exact);
    const auto [red, green, blue] = colormap.color_of(pixel);
    return {pixel, exact[0], exact[1], exact[2], red, green, blue};
}

x::AllocColorCellsReply alloc_color_cells(Client& client, const x::AllocColorCells& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::use);
    auto cells = colormap.allocate_cells(client.owner(), request.colors, request.planes, request.contiguous);
    return {std::move(cells.pixels), std::move(cells.masks)};
}

x::AllocColorPlanesReply alloc_color_planes(Client& client, const x::AllocColorPlanes& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::use);
    const std::array planes{request.reds, request.greens, request.blues};
    auto cells = colormap.allocate_planes(client.owner(), request.colors, planes, request.contiguous);
    return {cells.masks[0], cells.masks[1], cells.masks[2], std::move(cells.pixels)};
}

void free_colors(Client& client, const x::FreeColors& request)
{
    client.find<Colormap>(request.cmap, Access::use)
        .free(client.owner(), request.pixels.to_vector(), request.plane_mask);
}

void store_colors(Client& client, const x::StoreColors& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::write);
    // Every cell that can be changed is, even if others cannot.
    std::optional<wire::Error> failure;
    for (const x::Coloritem item : request.items) {
        try {
            colormap.store(item.pixel, {item.red, item.green, item.blue}, item.flags);
        } catch (const wire::Error& error) {
            failure = error;
        }
    }
    if (failure)
        throw wire::Error{*failure};
}

void store_named_color(Client& client, const x::StoreNamedColor& request)
{
    auto& colormap = client.find<Colormap>(request.cmap, Access::write);
    colormap.store(request.pixel, named_color(request.name), request.flags);
}

x::QueryColorsReply query_colors(Client& client, const x::QueryColors& request)
{
    const auto& colormap = client.find<Colormap>(request.cmap, Access::read);
    x::QueryColorsReply reply;
    // The reply can count no more colours than this, so further pixels are only checked.
    constexpr std::size_t most_colors = 0xffff;
    for (const render::Pixel pixel : request.pixels) {
        if (reply.colors.size() == most_colors && colormap.is_valid(pixel))
            continue;
        const auto [red, green, blue] = colormap.color_of(pixel);
        reply.colors.push_back({red, green, blue});
    }
    return reply;
}

x::LookupColorReply lookup_color(Client& client, const x::LookupColor& request)
{
    const auto& colormap = client.find<Colormap>(request.cmap, Access::inspect);
    const Color exact = named_color(request.name);
    const auto [red, green, blue] = colormap.resolve(exact);
    return {exact[0], exact[1], exact[2], red, green, blue};
}

} // namespace

void add_colormap_requests(RequestTable& table)
{
    table.on(create_colormap);
    table.on(free_colormap);
    table.on(copy_colormap_and_free);
    table.on(install_colormap);
    table.on(uninstall_colormap);
    table.on(list_installed_colormaps);
    table.on(alloc_color);
    table.on(alloc_named_color);
    table.on(alloc_color_cells);
    table.on(alloc_color_planes);
    table.on(free_colors);
    table.on(store_colors);
    table.on(store_named_color);
    table.on(query_colors);
    table.on(lookup_color);
}

} // namespace dix
