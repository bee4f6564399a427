#pragma once

#include "render/region.hpp"
#include "render/style.hpp"

namespace render {

/// A drawable as the renderer sees it: part of a surface, with its own origin.
struct Canvas {
    Surface& surface;
    /// Where the drawable's (0, 0) is on the surface.
    Point origin;
    /// What may be drawn on, in the drawable's coordinates. It lies within the surface.
    const Region& clip;
};

/// Puts pixels on a canvas: every drawing operation ends here. Coordinates are the drawable's, and all is clipped.
/// A painter lives for one request, and borrows all that it is given.
class Painter {
public:
    Painter(const Canvas& canvas, RasterOp op, const Brush& brush = {});

    /// Nothing outside this box can be drawn, so rasterisers need not visit it.
    Box bounds() const;
    /// A box around all that was drawn so far.
    Box touched() const;

    void fill(const Box& box);
    void fill(const Region& region);

    /// Fills where a bitmap, with its corner at `corner`, has ones: how glyphs are drawn.
    void fill_through(const ImageView& bitmap, Point corner);

    /// Copies to `area` from an image with the canvas's bits per pixel, whose corner lies at `corner`.
    /// The image covers the area, and may be the canvas's own surface.
    void copy(const ImageView& source, Point corner, const Region& area);

    /// Like copy(), from an image of any depth: the brush's foreground where the source has the bit `plane` set,
    /// and its background elsewhere. The fill style plays no part.
    void copy_plane(const ImageView& source, Pixel plane, Point corner, const Region& area);
};

} // namespace render
