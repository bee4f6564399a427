#include "dix/window/exposure.hpp"

namespace dix {
namespace {

using namespace render;

constexpr std::size_t most_exposures = 25;

/// The window whose background shows in this one, and whose origin the tiles of both line up with.
const Window& background_source(const Window& window)
{
    const Window* source = &window;
    while (source->attributes.background.kind == Filling::Kind::parent_relative)
        source = source->parent();
    return *source;
}

void fill(Window& window, const Region& region, const Filling& filling)
{
    if (region.empty() || filling.kind == Filling::Kind::none)
        return;
    Brush brush{.foreground = filling.pixel};
    if (filling.tile)
        brush = {.style = FillStyle::tiled,
                 .pattern = filling.tile->view(),
                 .pattern_origin = background_source(window).origin() - window.origin()};
    Painter{{window.surface(), window.origin_on_surface(), region}, {}, brush}.fill(region.extents());
    window.damage(region.extents());
}

} // namespace

void paint_background(Window& window, const Region& region)
{
    fill(window, region & window.clips.inside, background_source(window).attributes.background);
}

void paint_border(Window& window, const Region& region)
{
    if (window.geometry().border_width > 0 || window.shapes.clip)
        fill(window, (region & window.clips.visible) - window.inner_region(), window.attributes.border);
}

void expose(Window& window, const Region& region)
{
    // Many programs redraw once for each event, so an intricate region is exposed as a whole, as X.Org does.
    if (region.boxes().size() > most_exposures && window.selections.anyone(x::event_mask::exposure))
        return expose(window, region.extents());

    paint_background(window, region);
    window.selections.for_each(x::event_mask::exposure, [&](Client& client, auto) {
        for_each_exposure(region, [&](const Box& box, int count) {
            client.send(x::ExposeEvent{window.id(), box.x1, box.y1, box.width(), box.height(), count});
        });
    });
}

} // namespace dix
