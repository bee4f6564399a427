#pragma once

#include "dix/window/window.hpp"

/// These functions paint what belongs to the server, and tell clients to paint the rest. Regions are in the window's
/// coordinates.
namespace dix {

/// As on X.Org, a region of more boxes than these is exposed as its bounding box.
constexpr std::size_t most_exposures = 25;

/// Returns the window whose background shows in this one, and whose origin the tiles of both line up with.
const Window& background_source(const Window& window);

/// Paints only where the window's contents are visible.
void paint_background(Window& window, const render::Region& region);
/// Paints the window's background on another canvas of the same depth. Returns whether there was anything to paint.
bool paint_background_on(const render::Canvas& canvas, const Window& window);
/// Paints the visible part of the border that lies in `region`.
void paint_border(Window& window, const render::Region& region);

/// Paints the background and sends Expose events.
void expose(Window& window, const render::Region& region);

/// Calls `report` with each box, and with the number of boxes that follow it.
void for_each_exposure(const render::Region& region, auto report)
{
    auto following = region.boxes().size();
    for (const render::Box& box : region.boxes())
        report(box, static_cast<int>(std::min<std::size_t>(--following, 0xffff)));
}

} // namespace dix
