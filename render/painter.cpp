#include "render/painter.hpp"

#include "render/image.hpp"
#include "render/simd/kernels.hpp"

#include <vector>

namespace render {
namespace {

using raster::Ink;
using raster::Inks;
using raster::SourceRows;
using raster::Target;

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

/// Calls `blend(target_row, staged)` for each row, after `stage(source_row, line)` has read it into a buffer.
template <class Stage, class Blend>
void through_buffer(const Target& target, const SourceRows& rows, int depth, Stage&& stage, Blend&& blend)
{
    std::vector<std::uint8_t> line(padded_stride(target.size.width, depth));
    const Box box = Box::at({rows.x, 0}, {target.size.width, 1});
    for (int y = 0; y < target.size.height; ++y) {
        stage(rows.row(y), box, line);
        blend(Target{target.row(y), 0, target.x, box.size(), target.bits_per_pixel}, SourceRows{line.data(), 0, 0});
    }
}

ImageView row_view(const std::uint8_t* row, const ImageView& image)
{
    return {row, 0, {image.size.width, 1}, image.depth};
}

} // namespace

Painter::Painter(const Canvas& canvas, RasterOp op, const Brush& brush)
    : canvas_{canvas}, op_{op}, brush_{brush}, inks_{inks_for(brush.foreground)}, bounds_{canvas.clip.extents()}
{}

Inks Painter::inks_for(Pixel foreground) const
{
    switch (brush_.style) {
    case FillStyle::tiled: return Inks::for_images(op_, depth());
    case FillStyle::opaque_stippled: return Inks::of(op_, brush_.foreground, brush_.background, depth());
    default: return {Ink::of(op_, foreground, depth()), Ink{}};
    }
}

void Painter::use_odd_dash_source(bool odd)
{
    if (std::exchange(is_odd_, odd) == odd)
        return;
    if (!other_inks_)
        other_inks_ = inks_for(brush_.background);
    std::swap(inks_, *other_inks_);
}

template <class Visitor>
void Painter::for_each_visible(const Box& box, Visitor&& visit) const
{
    const Box wanted = box & bounds_;
    if (wanted.empty())
        return;
    if (canvas_.clip.is_box())
        return visit(wanted);

    const auto boxes = canvas_.clip.boxes();
    const auto skip = [&](auto from, auto&& before) { return std::partition_point(from, boxes.end(), before); };
    auto next = skip(boxes.begin(), [&](const Box& clip) { return clip.y2 <= wanted.y1; });
    while (next != boxes.end() && next->y1 < wanted.y2) {
        const int band = next->y1;
        if (next->x2 <= wanted.x1)
            next = skip(next, [&](const Box& clip) { return clip.y1 == band && clip.x2 <= wanted.x1; });
        else if (next->x1 >= wanted.x2)
            next = skip(next, [&](const Box& clip) { return clip.y1 == band; });
        else
            visit(*next++ & wanted);
    }
}

void Painter::fill_unclipped(const Box& box)
{
    const Target target = touch(box);
    if (brush_.style == FillStyle::solid)
        raster::blend_solid(target, inks_.one);
    else if (brush_.style == FillStyle::tiled)
        raster::blend_tile(target, inks_, brush_.pattern, box.corner() - brush_.pattern_origin);
    else
        raster::blend_stipple(target, inks_, brush_.pattern, box.corner() - brush_.pattern_origin);
}

void Painter::fill(const Box& box)
{
    for_each_visible(box, [&](const Box& part) { fill_unclipped(part); });
}

void Painter::fill(std::span<const Span> spans, Point offset)
{
    if (brush_.style != FillStyle::solid || depth() == 1 || !canvas_.clip.is_box()) {
        for (const Span& span : spans)
            fill(Box{span.x1, span.y, span.x2, span.y + 1} + offset);
        return;
    }
    const Target target = Target::of(canvas_.surface, bounds_ + canvas_.origin);
    if (const Box drawn = simd::kernels().spans(target, inks_.one, spans, offset - bounds_.corner()); !drawn.empty())
        touch(drawn + bounds_.corner());
}

void Painter::fill(const Region& region)
{
    for (const Box& box : region.boxes())
        fill(box);
}

void Painter::fill_through(std::span<const PlacedBitmap> bitmaps)
{
    if (brush_.style == FillStyle::solid && inks_.one.keep == 0 && bits_per_pixel(depth()) == 32) {
        Box hull{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
        for (const auto [bitmap, x, y] : bitmaps)
            hull = {std::min(hull.x1, x), std::min(hull.y1, y), std::max(hull.x2, x + bitmap->size.width),
                    std::max(hull.y2, y + bitmap->size.height)};
        if (!hull.empty() && canvas_.clip.contains(hull))
            return simd::kernels().glyphs(touch(hull), inks_.one.flip, bitmaps, -hull.corner());
    }
    for (const PlacedBitmap& placed : bitmaps) {
        const ImageView& bitmap = *placed.bitmap;
        const Point corner{placed.x, placed.y};
        for_each_visible(bitmap.bounds() + corner, [&](const Box& part) {
            if (brush_.style == FillStyle::solid)
                raster::blend_bitmap(touch(part), inks_, SourceRows::of(bitmap, part.corner() - corner));
            else
                for_each_run(bitmap, part - corner, [&](const Box& run) { fill_unclipped(run + corner); });
        });
    }
}

/// Calls `transfer_box(target, rows, in_place)` for the visible parts of `area`, in an order that is safe when the
/// source is the surface itself. `in_place` says that each row may overlap its own source.
template <class Transfer>
void Painter::transfer(const ImageView& source, Point corner, const Region& area, Transfer&& transfer_box)
{
    const bool same_surface = source.data == canvas_.surface.view().data;
    const Point shift = same_surface ? corner + canvas_.origin : Point{};
    const auto visit = [&](const Box& box) {
        Target target = touch(box);
        SourceRows rows = SourceRows::of(source, box.corner() - corner);
        if (shift.y > 0) {
            target.first_row = target.row(box.height() - 1);
            target.stride = -target.stride;
            rows = {rows.row(box.height() - 1), -rows.stride, rows.x};
        }
        transfer_box(target, rows, same_surface && shift.y == 0);
    };
    if (area.is_box() && (canvas_.clip.is_box() || !same_surface))
        return for_each_visible(area.extents(), visit);
    const Region visible = area & canvas_.clip;
    for_each_against(shift, visible.boxes(), visit);
}

void Painter::copy(const ImageView& source, Point corner, const Region& area)
{
    const Inks inks = Inks::for_images(op_, depth());
    const auto stage = [&](const std::uint8_t* row, const Box& box, std::span<std::uint8_t> line) {
        read_z_image(row_view(row, source), box, ~Pixel{0}, line);
    };
    const auto blend = [&](const Target& target, const SourceRows& rows) { raster::blend_image(target, inks, rows); };
    transfer(source, corner, area, [&](const Target& target, const SourceRows& rows, bool in_place) {
        if (in_place && (depth() == 1 || !inks.copies()))
            through_buffer(target, rows, source.depth, stage, blend);
        else
            blend(target, rows);
    });
}

void Painter::copy_plane(const ImageView& source, Pixel plane, Point corner, const Region& area)
{
    const Inks inks = Inks::of(op_, brush_.foreground, brush_.background, depth());
    const auto stage = [&](const std::uint8_t* row, const Box& box, std::span<std::uint8_t> line) {
        read_plane(row_view(row, source), box, plane, line);
    };
    const auto blend = [&](const Target& target, const SourceRows& rows) { raster::blend_bitmap(target, inks, rows); };
    transfer(source, corner, area, [&](const Target& target, const SourceRows& rows, bool in_place) {
        if (in_place || source.depth != 1)
            through_buffer(target, rows, 1, stage, blend);
        else
            blend(target, rows);
    });
}

} // namespace render
