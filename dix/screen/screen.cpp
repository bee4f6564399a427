#include "dix/screen/screen.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_update.hpp"

#include <fmt/core.h>

namespace dix {

Screen::Screen(Server& server, int index, Display& display)
    : server_{server},
      index_{index},
      display_{display},
      renderer_{display.renderer()},
      depths_{display.framebuffer().depth()}
{
    std::vector wanted{1, 4, 8, 16, 24, 32};
    std::ranges::copy(server.settings.pixmap_depths, std::back_inserter(wanted));
    for (const int depth : wanted)
        if (!supports_depth(depth))
            depths_.push_back(depth);

    ResourceTable& resources = server.resources;
    const x::Id colormap_id = resources.next_server_id();
    for (const Visual& visual : visuals_for_screen(depths_.front()))
        duplicate_visual(visual);
    const Visual& visual = choose_root_visual();

    installed_colormap_ = default_colormap_ = &resources.create<Colormap>(colormap_id, *this, visual);
    black_pixel_ = default_colormap_->allocate(resources.server_owner(), {0, 0, 0}, server.settings.black_pixel);
    white_pixel_ =
        default_colormap_->allocate(resources.server_owner(), {0xffff, 0xffff, 0xffff}, server.settings.white_pixel);

    display.restore();
    const Geometry geometry{.size = display.framebuffer().size()};
    millimetres_ = millimetres_for(geometry.size);
    root_ = &resources.create<Window>(resources.next_server_id(), *this, nullptr, geometry, visual, visual.depth);
    show_root(*root_);
}

const Visual& Screen::choose_root_visual() const
{
    const auto wanted = server_.settings.root_visual_class.value_or(visuals_.front().kind);
    const auto found = std::ranges::find(visuals_, wanted, &Visual::kind);
    if (found == visuals_.end())
        throw std::runtime_error{fmt::format("-cc: a screen of depth {} has no visual of class {}", depths_.front(),
                                             static_cast<int>(wanted))};
    return *found;
}

render::Size Screen::millimetres_for(render::Size size) const
{
    const int dots_per_inch = server_.settings.dots_per_inch;
    const auto convert = [&](int pixels) {
        return std::max(1, (pixels * 254 + dots_per_inch * 5) / (dots_per_inch * 10));
    };
    return {convert(size.width), convert(size.height)};
}

void Screen::resize(render::Size size, render::Size millimetres)
{
    if (size != root_->size())
        display_.resize(size);
    TreeUpdate::resize_root(*root_, size);
    millimetres_ = millimetres;
}

bool Screen::keeps_backing_store() const
{
    return server_.settings.backing_store && depths_.front() > 8;
}

const Visual& Screen::duplicate_visual(Visual visual)
{
    visual.id = server_.resources.next_server_id();
    return visuals_.emplace_back(visual);
}

const Visual* Screen::find_visual(x::Id id) const
{
    const auto found = std::ranges::find(visuals_, id, &Visual::id);
    return found == visuals_.end() ? nullptr : &*found;
}

void Screen::install(Colormap& colormap)
{
    Colormap* previous = std::exchange(installed_colormap_, &colormap);
    if (previous == &colormap)
        return;
    server_.signals.colors_changed.emit(*this);
    for (const Colormap* changed : {previous, &colormap})
        root_->visit([&](Window& window) {
            if (window.attributes.colormap == changed)
                notify_colormap(window, false);
        });
}

} // namespace dix
