#pragma once

#include "render/raster/blend.hpp"
#include "render/raster/words.hpp"
#include "render/region.hpp"
#include "render/style.hpp"

#include <array>
#include <climits>
#include <optional>
#include <utility>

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
    void fill(std::span<const Span> spans, Point offset = {});

    /// Fills single pixels, all within `box`. `walk` is called with a plotter: `place(point)` and `step(vector)` give
    /// values that can be added and scaled as Points can, and `fill(place)` fills one pixel.
    template <class Walk>
    void plot(const Box& box, Walk&& walk);

    /// Changes to the source that DoubleDash lines have for odd dashes, or back.
    void use_odd_dash_source(bool odd);

    /// Fills where bitmaps have ones: how glyphs are drawn.
    void fill_through(std::span<const PlacedBitmap> bitmaps);
    void fill_through(const ImageView& bitmap, Point corner)
    {
        fill_through(std::array{PlacedBitmap{&bitmap, corner.x, corner.y}});
    }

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
    /// Those for the other kind of dash, once there has been one.
    std::optional<raster::Inks> other_inks_;
    bool is_odd_ = false;
    Box bounds_;
    /// Starts inside out, so that growing it needs no test.
    Box touched_{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
};

/// Gathers spans, which are much quicker to fill together than one by one. They are drawn by the time it is destroyed.
class SpanBatch {
public:
    explicit SpanBatch(Painter& painter) : painter_{painter} {}
    SpanBatch(const SpanBatch&) = delete;
    SpanBatch& operator=(const SpanBatch&) = delete;
    ~SpanBatch() { flush(); }

    void add(int y, int x1, int x2)
    {
        spans_[count_] = {y, x1, x2};
        if (++count_ == spans_.size())
            flush();
    }

    void flush()
    {
        if (count_ > 0)
            painter_.fill(std::span{spans_}.first(std::exchange(count_, 0)));
    }

private:
    Painter& painter_;
    std::array<Span, 256> spans_;
    std::size_t count_ = 0;
};

namespace raster {

/// Places are addresses.
template <class Word, bool Opaque>
struct DirectPlotter {
    std::uintptr_t origin;
    std::ptrdiff_t stride;
    Ink ink;

    std::ptrdiff_t step(Point vector) const { return vector.y * stride + vector.x * std::ptrdiff_t{sizeof(Word)}; }
    std::ptrdiff_t place(Point point) const { return step(point); }
    void fill(std::ptrdiff_t offset) const
    {
        auto* pixel = reinterpret_cast<std::uint8_t*>(origin + offset); // NOLINT(performance-no-int-to-ptr)
        store<Word>(pixel, Opaque ? ink.flip : (load<Word>(pixel) & ink.keep) ^ ink.flip);
    }
};

struct ClippingPlotter {
    Painter& painter;

    static Point step(Point vector) { return vector; }
    static Point place(Point point) { return point; }
    void fill(Point point) const { painter.fill(Box::at(point, {1, 1})); }
};

} // namespace raster

template <class Walk>
void Painter::plot(const Box& box, Walk&& walk)
{
    if (brush_.style != FillStyle::solid || depth() == 1 || box.empty() || !canvas_.clip.contains(box))
        return walk(raster::ClippingPlotter{*this});

    const raster::Target target = touch(box);
    // The canvas's origin may lie outside the surface, where there can be no pointer to it.
    const std::uintptr_t origin = reinterpret_cast<std::uintptr_t>(target.first_row) - box.y1 * target.stride +
                                  std::ptrdiff_t{canvas_.origin.x} * (target.bits_per_pixel / 8);
    if (target.bits_per_pixel == 32 && inks_.one.keep == 0)
        return walk(raster::DirectPlotter<Pixel, true>{origin, target.stride, inks_.one});
    raster::with_word(target.bits_per_pixel, [&]<class Word>(Word) {
        walk(raster::DirectPlotter<Word, false>{origin, target.stride, inks_.one});
    });
}

} // namespace render
