#pragma once

#include "render/raster/blend.hpp"
#include "render/raster/lanes.hpp"
#include "render/region.hpp"
#include "render/style.hpp"

#include <climits>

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
    Box bounds() const { return bounds_; }
    /// A box around all that was drawn so far.
    Box touched() const { return touched_.empty() ? Box{} : touched_; }

    /// Whether filling a pixel twice gives the same as filling it once.
    bool idempotent() const { return ((inks_.one.keep & inks_.one.flip) | (inks_.zero.keep & inks_.zero.flip)) == 0; }

    /// Whether a second fill, even from another source, leaves no trace of the first.
    bool overwrites() const { return op_.function == Function::copy || op_.function == Function::copy_inverted; }

    void fill(const Box& box);
    void fill(const Region& region);
    /// The same as filling a box one pixel high, but quicker.
    void fill_row(int y, int x1, int x2);

    /// Fills single pixels, all within `box`: calls `walk` with a function that fills the Point it is given.
    template <class Walk>
    void plot(const Box& box, Walk&& walk);

    /// Changes to the source that DoubleDash lines have for odd dashes, or back.
    void use_odd_dash_source(bool odd);

    /// Fills where a bitmap, with its corner at `corner`, has ones: how glyphs are drawn.
    void fill_through(const ImageView& bitmap, Point corner);

    /// Copies to `area` from an image with the canvas's bits per pixel, whose corner lies at `corner`.
    /// The image covers the area, and may be the canvas's own surface.
    void copy(const ImageView& source, Point corner, const Region& area);

    /// Like copy(), from an image of any depth: the brush's foreground where the source has the bit `plane` set,
    /// and its background elsewhere. The fill style plays no part.
    void copy_plane(const ImageView& source, Pixel plane, Point corner, const Region& area);

private:
    int depth() const { return canvas_.surface.depth(); }
    raster::Inks inks_for(Pixel foreground) const;
    /// Notes that a box within the clip is about to change.
    raster::Target touch(const Box& box)
    {
        touched_ = {std::min(touched_.x1, box.x1), std::min(touched_.y1, box.y1), std::max(touched_.x2, box.x2),
                    std::max(touched_.y2, box.y2)};
        return raster::Target::of(canvas_.surface, box + canvas_.origin);
    }
    void fill_unclipped(const Box& box);
    template <class Visitor>
    void for_each_visible(const Box& box, Visitor&& visit) const;
    template <class Transfer>
    void transfer(const ImageView& source, Point corner, const Region& area, Transfer&& transfer_box);

    Canvas canvas_;
    RasterOp op_;
    Brush brush_;
    raster::Inks inks_;
    Box bounds_;
    /// Starts inside out, so that growing it needs no test.
    Box touched_{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    /// Whether filling is just storing one 32-bit value within the bounds.
    bool plain_;
};

template <class Walk>
void Painter::plot(const Box& box, Walk&& walk)
{
    const bool unclipped = canvas_.clip.is_box() ? bounds_.contains(box) : canvas_.clip.contains(box);
    if (!unclipped || brush_.style != FillStyle::solid || depth() == 1 || box.empty())
        return walk([this](Point point) { fill_row(point.y, point.x, point.x + 1); });

    const raster::Target target = touch(box);
    raster::with_word(target.bits_per_pixel, [&]<class Word>(Word) {
        walk([target, ink = inks_.one, top = box.y1, left = canvas_.origin.x](Point point) {
            std::uint8_t* pixel = target.row(point.y - top) + (point.x + left) * sizeof(Word);
            raster::store<Word>(pixel, ink.keep ? (raster::load<Word>(pixel) & ink.keep) ^ ink.flip : ink.flip);
        });
    });
}

} // namespace render
