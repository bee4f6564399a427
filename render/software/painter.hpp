#pragma once

#include "render/canvas.hpp"
#include "render/pacer.hpp"
#include "render/software/raster/blend.hpp"
#include "render/software/raster/plotter.hpp"
#include "render/style.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <optional>
#include <utility>

namespace render {

/// Draws on a canvas with the CPU: every drawing of the core protocol that is done in software ends here. Coordinates
/// are the drawable's, and everything is clipped.
///
/// A painter lives for one request. It keeps the canvas's buffer and the brush's pattern mapped, and borrows the clip
/// until it first pauses.
class Painter : os::Pinned {
public:
    static constexpr int largest_small_box = 1 << 14;

    [[gnu::always_inline]] Painter(const Canvas& canvas, RasterOp op, const Brush& brush = {}, Pacer* pacer = nullptr)
        : pixels_{canvas.buffer.map_piecewise(canvas.clip, canvas.origin)},
          origin_{canvas.origin},
          clip_{&canvas.clip},
          bounds_{canvas.clip.extents() & (pixels_.bounds() - origin_)},
          op_{op},
          brush_{brush},
          masks_{masks_for(brush.foreground)},
          pacer_{pacer},
          step_{pacer ? pacer->step() : Pacer::usual_step}
    {
        if (brush.pattern)
            pattern_.emplace(brush.pattern->map());
    }
    ~Painter() { pixels_.narrow_to(touched() + origin_); }

    /// Nothing outside this box can be drawn, so rasterisers need not visit it.
    Box bounds() const { return bounds_; }
    const Region& clip() const { return *clip_; }
    /// Returns a box around all that was drawn so far.
    Box touched() const { return touched_.empty() ? Box{} : touched_; }
    /// Returns whether filling a pixel twice gives the same as filling it once.
    bool idempotent() const
    {
        return ((masks_.one.and_mask & masks_.one.xor_mask) | (masks_.zero.and_mask & masks_.zero.xor_mask)) == 0;
    }
    /// Returns whether a second fill, even from another source, leaves no trace of the first.
    bool overwrites() const { return op_.function == Function::copy || op_.function == Function::copy_inverted; }

    /// Every loop whose length a client decides must come by here, or by fill(), which are the only places where a
    /// drawing pauses. Nothing that other drawings can change may be held across them.
    void pace(std::int64_t work = 256)
    {
        work_ += work;
        if (work_ > step_)
            offer_pause();
    }
    void note_work(std::int64_t work) { work_ += work; }

    void fill(const Box& box);
    /// Fills one box after the other. They must stay as they are while the painter pauses.
    void fill(std::span<const Box> boxes);
    /// Fills small boxes without pausing. They are much quicker to fill together than one by one.
    void fill_at_once(std::span<const Box> boxes, Point offset = {}) { fill_at_each(boxes, {&offset, 1}); }
    void fill_at_each(std::span<const Box> boxes, std::span<const Point> offsets);

    /// Fills single pixels, all within `box`. `walk` is called with a plotter: `place(point)` and `step(vector)` give
    /// values that can be added and scaled as Points can, `fill(place)` fills one pixel, and `for_dash(odd)` gives
    /// the plotter for one kind of dash.
    void plot(const Box& box, auto&& walk)
    {
        if (is_unclipped(box))
            plot_visible(box, walk);
        else
            walk(ClippingPlotter{*this});
    }
    /// Returns whether plot_visible() can store the pixels of this box without a call for each.
    bool plots_directly(const Box& box) const { return has_plain_pixels() && clip_->contains(box); }
    /// Works like plot(), for a box that is known to be within the clip.
    template <class Walk>
    void plot_visible(const Box& box, Walk&& walk);
    /// Visits the parts of a box that the clip lets through.
    template <class Visitor>
    void for_each_visible(const Box& box, Visitor&& visit) const;

    /// Calls `write(target)` to overwrite every bit of a box, whatever the raster operation is. It must not throw.
    /// Returns false, and does nothing, if the box is not all visible.
    bool replace(const Box& box, const auto& write)
    {
        const bool is_visible = is_unclipped(box);
        if (is_visible)
            write(touch(box, true));
        return is_visible;
    }

    /// Changes to the source that DoubleDash lines have for odd dashes, or back.
    void use_odd_dash_source(bool odd);

    /// Fills where bitmaps have ones, which is how glyphs are drawn.
    void fill_through(std::span<const PlacedBitmap> bitmaps);
    void fill_through(const ImageView& bitmap, Point corner)
    {
        fill_through(std::array{PlacedBitmap{&bitmap, corner.x, corner.y}});
    }

    /// Copies to `area` from an image with the canvas's bits per pixel, whose corner lies at `corner`.
    /// The image covers the area, and may be the canvas's own buffer. A large copy may pause.
    void copy(const ImageView& source, Point corner, const Region& area);
    void copy(const Buffer& source, Point corner, const Region& area)
    {
        const Mapping pixels = source.map(area.extents() - corner);
        copy(pixels.raw(), corner, area);
    }

    /// Works like copy(), from an image of any depth. It draws the brush's foreground where the source has the bit
    /// `plane` set, and its background elsewhere. The fill style plays no part.
    void copy_plane(const ImageView& source, Pixel plane, Point corner, const Region& area);
    void copy_plane(const Buffer& source, Pixel plane, Point corner, const Region& area)
    {
        const Mapping pixels = source.map(area.extents() - corner);
        copy_plane(pixels.raw(), plane, corner, area);
    }

private:
    /// Plots pixels with any brush and any clip.
    struct ClippingPlotter {
        Painter& painter;
        bool is_odd = false;

        static Point step(Point vector) { return vector; }
        static Point place(Point point) { return point; }
        ClippingPlotter for_dash(bool odd) const { return {painter, odd}; }
        void fill(Point point) const { painter.fill_pixel(point, is_odd); }
    };

    int depth() const { return pixels_.depth(); }
    bool is_unclipped(const Box& box) const
    {
        return box.empty() || (bounds_.contains(box) && (clip_->is_box() || clip_->contains(box)));
    }
    bool has_plain_pixels() const { return brush_.style == FillStyle::solid && depth() > 1; }
    [[gnu::always_inline]] raster::RopMaskPair masks_for(Pixel foreground) const
    {
        return brush_.style == FillStyle::solid || brush_.style == FillStyle::stippled
                   ? raster::RopMaskPair{raster::RopMasks::of(op_, foreground, depth()), {}}
                   : masks_of_opaque_pattern();
    }
    raster::RopMaskPair masks_of_opaque_pattern() const;

    void offer_pause();
    /// Returns how many rows of a box to draw between two pauses.
    int strip_height(const Box& box) const;
    ImageView pattern() const { return pattern_ ? pattern_->raw() : ImageView{}; }

    /// Notes that a box within the clip is about to change. If it `is_replaced`, every bit of it must be written next.
    [[gnu::always_inline]] raster::Target touch(const Box& box, bool is_replaced = false)
    {
        if (pixels_.needs_preparing())
            prepare(box, is_replaced);
        touched_.extend(box);
        work_ += box.area() + 64;
        return raster::Target::of(pixels_, box + origin_);
    }
    void prepare(Box box, bool is_replaced) const;
    void fill_pixel(Point point, bool odd);
    void note_tiling(std::int64_t pixels);
    void fill_unclipped(const Box& box);
    void fill_within(const Box& visible, std::span<const Box> boxes, std::span<const Point> offsets);
    template <class Transfer>
    void transfer(const ImageView& source, Point corner, const Region& area, bool replaces, Transfer&& transfer_box);

    PiecewiseMapping pixels_;
    Point origin_;
    const Region* clip_;
    std::optional<Region> own_clip_;
    Box bounds_;
    Box touched_ = Box::inside_out();

    RasterOp op_;
    Brush brush_;
    raster::RopMaskPair masks_;

    bool is_odd_ = false;

    /// A narrow tile is replaced by copies of itself side by side, once so much has been tiled that this pays.
    std::optional<Mapping> pattern_;
    std::int64_t pixels_tiled_ = 0;
    Pacer* pacer_;
    std::int64_t step_;
    std::int64_t work_ = 0;
};

/// Provides room for a batch. Clearing it would cost more than most drawings do.
template <class T, std::size_t Size>
union Uncleared {
    Uncleared() {}
    T items[Size];
};

/// Gathers boxes for Painter::fill_at_once(). Those that are left at the end need a flush().
class BoxBatch {
public:
    explicit BoxBatch(Painter& painter) : painter_{painter} {}
    BoxBatch(const BoxBatch&) = delete;
    BoxBatch& operator=(const BoxBatch&) = delete;

    Painter& painter() const { return painter_; }

    /// Adds a box, and may pause.
    void add(const Box& box)
    {
        if (box.area() > Painter::largest_small_box)
            return painter_.fill(box);
        add_at_once(box);
        if (count_ == 0)
            painter_.pace();
    }
    void add_row(int y, Run run) { add({run.x1, y, run.x2, y + 1}); }
    /// Adds the run that `run_at(y)` gives for each row from `y1` up to `y2`. It may pause.
    void add_rows(int y1, int y2, auto run_at)
    {
        for (int y = y1; y < y2;) {
            const int end = std::min(y2, y + static_cast<int>(capacity - count_));
            Box* next = storage_.items + std::exchange(count_, count_ + end - y);
            for (; y < end; ++y) {
                const Run run = run_at(y);
                *next++ = {run.x1, y, run.x2, y + 1};
            }
            if (count_ == capacity) {
                flush();
                painter_.pace();
            }
        }
    }

    /// Adds a small box without pausing.
    void add_at_once(const Box& box)
    {
        storage_.items[count_] = box;
        if (++count_ == capacity)
            flush();
    }

    void flush()
    {
        if (count_ > 0)
            painter_.fill_at_once({storage_.items, std::exchange(count_, 0)});
    }

private:
    static constexpr std::size_t capacity = 256;

    Painter& painter_;

    std::size_t count_ = 0;
    Uncleared<Box, capacity> storage_;
};

template <class Walk>
void Painter::plot_visible(const Box& box, Walk&& walk)
{
    if (!has_plain_pixels() || box.empty())
        return walk(ClippingPlotter{*this});

    const raster::Target target = touch(box);
    // The canvas's origin may lie outside the buffer, where there can be no pointer to it.
    const std::ptrdiff_t origin = reinterpret_cast<std::ptrdiff_t>(target.first_row) - box.y1 * target.stride +
                                  std::ptrdiff_t{origin_.x} * (target.bits_per_pixel / 8);
    const raster::RopMasks odd_masks =
        raster::RopMasks::of(op_, is_odd_ ? brush_.foreground : brush_.background, depth());
    if (target.bits_per_pixel == 32 && (masks_.one.and_mask | odd_masks.and_mask) == 0)
        return walk(raster::DirectPlotter<Pixel, raster::Keeps::nothing>{origin, target.stride, masks_.one, odd_masks});
    if (target.bits_per_pixel == 32 && (masks_.one.and_mask & odd_masks.and_mask) == ~Pixel{0})
        return walk(raster::DirectPlotter<Pixel, raster::Keeps::all>{origin, target.stride, masks_.one, odd_masks});
    raster::with_word(target.bits_per_pixel, [&]<class Word>(Word) {
        walk(raster::DirectPlotter<Word, raster::Keeps::some>{origin, target.stride, masks_.one, odd_masks});
    });
}

template <class Visitor>
void Painter::for_each_visible(const Box& box, Visitor&& visit) const
{
    const Box wanted = box & bounds_;
    if (wanted.empty())
        return;
    if (clip_->is_box())
        return visit(wanted);
    clip_->for_each_in(wanted, visit);
}

} // namespace render
