#include "render/software/painter.hpp"

#include "render/software/image.hpp"
#include "render/software/raster/second_core.hpp"
#include "render/software/simd/kernels.hpp"

#include <boost/container/small_vector.hpp>
#include <vector>

namespace render {
namespace {

using raster::RopMaskPair;
using raster::RopMasks;
using raster::SourceRows;
using raster::Target;

/// In a clip with more boxes, such as a stencil, starting each box takes far longer than its pixels do.
constexpr std::size_t intricate_clip = 4096;

/// Visits a region's boxes so that moving each by `shift` overwrites none that is still to come.
template <class Visitor>
void for_each_against(Point shift, std::span<const Box> boxes, Visitor&& visit)
{
    while (!boxes.empty()) {
        const int top = (shift.y > 0 ? boxes.back() : boxes.front()).y1;
        const auto band = std::ranges::equal_range(boxes, top, {}, &Box::y1);
        for (std::size_t i = 0; i < band.size(); ++i)
            visit(band[shift.x > 0 ? band.size() - 1 - i : i]);
        boxes = shift.y > 0 ? boxes.first(boxes.size() - band.size()) : boxes.subspan(band.size());
    }
}

/// Calls `blend(part, staged)` for some rows at a time, after `stage(source_row, box, line)` has read each into a
/// buffer.
template <class Stage, class Blend>
void through_buffer(const Target& target, const SourceRows& rows, int depth, Stage&& stage, Blend&& blend)
{
    constexpr std::size_t usual_size = 4096;
    const std::size_t stride = padded_stride(target.size.width, depth);
    boost::container::small_vector<std::uint32_t, usual_size / 4> words(std::max(stride, usual_size) / 4,
                                                                        boost::container::default_init);
    auto* const buffer = reinterpret_cast<std::uint8_t*>(words.data());
    const auto rows_at_once = static_cast<int>(words.size() * 4 / stride);
    const Box box = Box::at({rows.x, 0}, {target.size.width, 1});
    for (int top = 0; top < target.size.height; top += rows_at_once) {
        const int bottom = std::min(top + rows_at_once, target.size.height);
        for (int y = top; y < bottom; ++y)
            stage(rows.row(y), box, std::span{buffer + (y - top) * stride, stride});
        blend(target.rows(top, bottom), SourceRows{buffer, static_cast<std::ptrdiff_t>(stride), 0});
    }
}

Box bounding_box_of_all(std::span<const Box> boxes)
{
    Box bounding_box;
    for (const Box& box : boxes)
        bounding_box = bounding_box.bounding_box(box);
    return bounding_box;
}

/// How many pixels the boxes have. Adding up tiny ones would slow their drawing, so for those it is a guess.
std::int64_t rough_area(std::span<const Box> boxes)
{
    constexpr int tiny = 128;
    if (const std::int64_t sample = boxes[boxes.size() / 2].area(); sample < tiny)
        return sample * std::ssize(boxes);
    std::int64_t area = 0;
    for (const Box& box : boxes)
        area += box.area();
    return area;
}

ImageView row_view(const std::uint8_t* row, const ImageView& image)
{
    return {row, 0, {image.size.width, 1}, image.depth};
}

} // namespace

void Painter::offer_pause()
{
    work_ = 0;
    if (!pacer_ || !pacer_->is_due())
        return;
    if (!own_clip_)
        clip_ = &own_clip_.emplace(*clip_);
    pacer_->pause();
}

[[gnu::noinline]] void Painter::prepare(Box box, bool is_replaced) const
{
    if (is_replaced)
        pixels_.prepare_to_replace(box + origin_);
    else
        pixels_.prepare(box + origin_);
}

int Painter::strip_height(const Box& box) const
{
    const std::int64_t largest_strip = clip_->boxes().size() > intricate_clip ? step_ : 16 * step_;
    if (box.area() <= largest_strip)
        return box.height();
    return static_cast<int>(std::max<std::int64_t>(largest_strip / box.width(), 1));
}

RopMaskPair Painter::masks_of_opaque_pattern() const
{
    return brush_.style == FillStyle::tiled ? RopMaskPair::for_images(op_, depth())
                                            : RopMaskPair::of(op_, brush_.foreground, brush_.background, depth());
}

void Painter::use_odd_dash_source(bool odd)
{
    if (std::exchange(is_odd_, odd) != odd)
        masks_ = masks_for(odd ? brush_.background : brush_.foreground);
}

void Painter::note_tiling(std::int64_t pixels)
{
    constexpr int wide = 512;
    constexpr int tallest = 64;
    const ImageView tile = pattern();
    pixels_tiled_ += pixels;
    if (pixels_tiled_ < 8 * wide * tile.size.height || tile.size.width >= wide / 8 || tile.size.height > tallest)
        return;
    WritableMapping wider =
        Buffer::spread({wide / tile.size.width * tile.size.width, tile.size.height}, tile.depth).map_for_writing();
    raster::blend_tile(Target::of(wider, wider.bounds()), RopMaskPair::for_images({}, tile.depth), tile, {});
    pattern_.emplace(std::move(wider));
}

void Painter::fill_unclipped(const Box& box)
{
    if (brush_.style == FillStyle::tiled)
        note_tiling(box.area());
    const Target target = touch(box, brush_.style == FillStyle::solid && masks_.one.and_mask == 0);
    if (brush_.style == FillStyle::solid)
        raster::blend_solid(target, masks_.one);
    else if (brush_.style == FillStyle::tiled)
        raster::blend_tile(target, masks_, pattern(), box.corner() - brush_.pattern_origin);
    else
        raster::blend_stipple(target, masks_, pattern(), box.corner() - brush_.pattern_origin);
}

void Painter::fill(const Box& box)
{
    for (Box rest = box & bounds_; !rest.empty();) {
        const int rows = strip_height(rest);
        const Box strip{rest.x1, rest.y1, rest.x2, rest.y1 + rows};
        if (const auto all = clip_->boxes(); all.size() > intricate_clip && strip.width() == bounds_.width()) {
            // The boxes of a stencil are much quicker to fill together.
            std::span boxes{std::ranges::upper_bound(all, strip.y1, {}, &Box::y2),
                            std::ranges::lower_bound(all, strip.y2, {}, &Box::y1)};
            for (std::size_t count = 0; !boxes.empty(); boxes = boxes.subspan(count)) {
                count = std::min(boxes.size(), intricate_clip);
                fill_within(strip, boxes.first(count), std::array{Point{}});
            }
        } else {
            for_each_visible(strip, [&](const Box& part) { fill_unclipped(part); });
        }
        rest.y1 += rows;
        pace();
    }
}

void Painter::fill_pixel(Point point, bool odd)
{
    for_each_visible(Box::at(point, {1, 1}), [&](const Box& pixel) {
        use_odd_dash_source(odd);
        fill_unclipped(pixel);
        use_odd_dash_source(false);
    });
}

void Painter::fill_at_each(std::span<const Box> boxes, std::span<const Point> offsets)
{
    if (clip_->is_box())
        return fill_within(bounds_, boxes, offsets);

    const Box bounding_box = bounding_box_of_all(boxes);
    for (const Point& offset : offsets) {
        if (is_unclipped(bounding_box + offset))
            fill_within(bounding_box + offset, boxes, {&offset, 1});
        else
            for (const Box& box : boxes)
                for_each_visible(box + offset, [&](const Box& part) { fill_unclipped(part); });
    }
}

void Painter::fill_within(const Box& visible, std::span<const Box> boxes, std::span<const Point> offsets)
{
    if (visible.empty() || boxes.empty())
        return;
    const std::int64_t area = rough_area(boxes) * std::ssize(offsets);
    if (brush_.style == FillStyle::tiled)
        note_tiling(area);
    // The kernel takes no bitmaps, and is slow to repeat a tile many times over.
    const auto is_wide = [&](const Box& box) { return box.width() > 32 * pattern().size.width; };
    if (depth() == 1 || (brush_.style == FillStyle::tiled && std::ranges::any_of(boxes, is_wide))) {
        for (const Point offset : offsets)
            for (const Box& box : boxes)
                if (const Box part = (box + offset) & visible; !part.empty())
                    fill_unclipped(part);
        return;
    }

    work_ += 1024 * std::ssize(boxes) * std::ssize(offsets);

    Box reach = visible;
    std::optional<Box> bounds_if_shared;
    if (const bool is_shared = raster::is_worth_sharing(area, bits_per_pixel(depth()));
        is_shared || pixels_.needs_preparing()) {
        const Box bounding_box = bounding_box_of_all(boxes);
        if (is_shared)
            bounds_if_shared = bounding_box;
        const Box places = simd::kernels().bounding_box(offsets);
        reach = visible & Box{bounding_box.x1 + places.x1, bounding_box.y1 + places.y1, bounding_box.x2 + places.x2,
                              bounding_box.y2 + places.y2};
        if (reach.empty())
            return;
        pixels_.prepare(reach + origin_);
    }
    std::array drawn{Box::inside_out(), Box::inside_out()};
    const auto draw = [&](const Target& target, Point within) {
        const Point corner = reach.corner() + within;
        simd::Pattern source{brush_.style, pattern()};
        if (brush_.style != FillStyle::solid)
            source.phase = raster::phase_in(pattern(), corner - brush_.pattern_origin);
        Box bounding_box = Box::inside_out();
        for (const Point offset : offsets) {
            if (bounds_if_shared && !(*bounds_if_shared + offset).overlaps(Box::at(corner, target.size)))
                continue;
            if (const Box box = simd::kernels().boxes(target, masks_, source, boxes, offset - corner); !box.empty())
                bounding_box.extend(box + corner);
        }
        drawn[within.y != 0] = bounding_box;
    };
    if (const Target target = Target::of(pixels_, reach + origin_); bounds_if_shared)
        raster::share_out(target, draw);
    else
        draw(target, {});
    for (const Box& box : drawn)
        if (!box.empty())
            touch(box);
}

void Painter::fill(std::span<const Box> boxes)
{
    if (boxes.size() == 1)
        return fill(boxes.front());
    constexpr std::size_t most_at_once = 256;
    const auto is_large = [most = std::min<std::int64_t>(largest_small_box, step_)](const Box& box) {
        return box.area() > most;
    };
    while (!boxes.empty()) {
        const auto next = boxes.first(std::min(boxes.size(), most_at_once));
        const std::size_t small = std::ranges::find_if(next, is_large) - next.begin();
        if (small > 0) {
            fill_at_once(next.first(small));
            pace();
        } else {
            fill(next.front());
        }
        boxes = boxes.subspan(std::max<std::size_t>(small, 1));
    }
}

void Painter::fill_through(std::span<const PlacedBitmap> bitmaps)
{
    if (brush_.style == FillStyle::solid && masks_.one.and_mask == 0 && bits_per_pixel(depth()) == 32) {
        Box bounding_box = Box::inside_out();
        for (const auto [bitmap, x, y] : bitmaps)
            bounding_box.extend(Box::at({x, y}, bitmap->size));
        if (!bounding_box.empty() && is_unclipped(bounding_box))
            return simd::kernels().glyphs(touch(bounding_box), masks_.one.xor_mask, bitmaps, -bounding_box.corner());
    }
    for (const PlacedBitmap& placed : bitmaps) {
        const ImageView& bitmap = *placed.bitmap;
        const Point corner{placed.x, placed.y};
        for_each_visible(bitmap.bounds() + corner, [&](const Box& part) {
            if (brush_.style == FillStyle::solid)
                raster::blend_bitmap(touch(part), masks_, SourceRows::of(bitmap, part.corner() - corner));
            else
                for_each_run(bitmap, part - corner, [&](const Box& run) { fill_unclipped(run + corner); });
        });
    }
}

/// Calls `transfer_box(target, rows, in_place)` for the visible parts of `area`, in an order that is safe when the
/// source is the buffer itself. `in_place` says that each row may overlap its own source. `replaces` says that
/// the transfer overwrites every bit, and cannot throw if the source is elsewhere.
template <class Transfer>
void Painter::transfer(const ImageView& source, Point corner, const Region& area, bool replaces,
                       Transfer&& transfer_box)
{
    const bool same_buffer = source.data == pixels_.raw().data;
    const Point shift = same_buffer ? corner + origin_ : Point{};
    const auto visit = [&](const Box& box) {
        Target target = touch(box, replaces && !same_buffer);
        SourceRows rows = SourceRows::of(source, box.corner() - corner);
        if (shift.y > 0) {
            target.first_row = target.row(box.height() - 1);
            target.stride = -target.stride;
            rows = {rows.row(box.height() - 1), -rows.stride, rows.x};
        }
        transfer_box(target, rows, same_buffer && shift.y == 0);
    };
    const auto transfer_within = [&](const Box& strip) {
        if (area.is_box() && (clip_->is_box() || !same_buffer))
            return for_each_visible(strip, visit);
        const Region visible = area & strip & *clip_;
        for_each_against(shift, visible.boxes(), visit);
    };
    for (Box rest = area.extents() & bounds_ & (source.bounds() + corner); !rest.empty();) {
        Box strip = rest;
        if (const int rows = strip_height(rest); shift.y > 0)
            strip.y1 = rest.y2 -= rows;
        else
            strip.y2 = rest.y1 += rows;
        transfer_within(strip);
        pace();
    }
}

void Painter::copy(const ImageView& source, Point corner, const Region& area)
{
    const RopMaskPair mask_pair = RopMaskPair::for_images(op_, depth());
    const auto stage = [&](const std::uint8_t* row, const Box& box, std::span<std::uint8_t> line) {
        read_z_image(row_view(row, source), box, ~Pixel{0}, line);
    };
    const auto blend = [&](const Target& target, const SourceRows& rows) {
        raster::blend_image(target, mask_pair, rows);
    };
    transfer(source, corner, area, mask_pair.copies(),
             [&](const Target& target, const SourceRows& rows, bool in_place) {
                 if (in_place && (depth() == 1 || !mask_pair.copies()))
                     through_buffer(target, rows, source.depth, stage, blend);
                 else
                     blend(target, rows);
             });
}

void Painter::copy_plane(const ImageView& source, Pixel plane, Point corner, const Region& area)
{
    const RopMaskPair mask_pair = RopMaskPair::of(op_, brush_.foreground, brush_.background, depth());
    const auto stage = [&](const std::uint8_t* row, const Box& box, std::span<std::uint8_t> line) {
        read_plane(row_view(row, source), box, plane, line);
    };
    const auto blend = [&](const Target& target, const SourceRows& rows) {
        raster::blend_bitmap(target, mask_pair, rows);
    };
    transfer(source, corner, area, false, [&](const Target& target, const SourceRows& rows, bool in_place) {
        if (in_place || source.depth != 1)
            through_buffer(target, rows, 1, stage, blend);
        else
            blend(target, rows);
    });
}

} // namespace render
