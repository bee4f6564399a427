#include "dix/window/exposure.hpp"

#include "dix/server.hpp"

namespace dix {
namespace {

using namespace render;

const Filling& background_of(const Window& window)
{
    static const Filling opaque{Filling::Kind::pixel};
    const Window& source = background_source(window);
    const Filling& background = source.attributes.background;
    return window.is_sealed && (background.kind == Filling::Kind::none || !source.is_sealed) ? opaque : background;
}

/// Returns whether it painted anything.
bool fill(const Window& window, const Canvas& canvas, const Filling& filling)
{
    if (canvas.clip.empty() || filling.kind == Filling::Kind::none)
        return false;
    Brush brush{.foreground = filling.pixel};
    if (filling.tile)
        brush = {.style = FillStyle::tiled,
                 .pattern = &filling.tile->buffer(),
                 .pattern_origin = background_source(window).origin() - window.origin()};
    window.screen().renderer().fill_all(canvas, brush);
    return true;
}

void fill(Window& window, const Region& region, const Filling& filling)
{
    if (fill(window, {window.buffer(), window.origin_in_buffer(), region}, filling))
        window.damage(region.extents(), region);
}

} // namespace

const Window& background_source(const Window& window)
{
    const Window* source = &window;
    while (source->attributes.background.kind == Filling::Kind::parent_relative)
        source = source->parent();
    return *source;
}

void paint_background(Window& window, const Region& region)
{
    if (region.empty() || !window.paints_background || !background_source(window).paints_background)
        return;
    fill(window, region & window.clips.inside, background_of(window));
    window.server().signals.background_painted.emit(window, region);
}

bool paint_background_on(const Canvas& canvas, const Window& window)
{
    return fill(window, canvas, background_of(window));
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
