#include "fonts/bitmap/summary.hpp"

#include <algorithm>
#include <bit>

namespace fonts {
namespace {

Bounds bounds_of(const std::vector<Glyph>& glyphs)
{
    Bounds bounds;
    for (const Glyph& glyph : glyphs)
        bounds.include(glyph.metrics);
    return bounds;
}

/// Whether the glyphs have one width, and none leaves its cell.
bool fits_cells(const Bounds& bounds, const FontInfo& info)
{
    return bounds.min.width == bounds.max.width && bounds.min.left_bearing >= 0 &&
           bounds.max.right_bearing <= bounds.max.width && bounds.max.ascent <= info.ascent &&
           bounds.max.descent <= info.descent;
}

/// The smallest box round the pixels that are set.
render::Box ink_box(const render::ImageView& bitmap)
{
    render::Box ink;
    for (int y = 0; bitmap.size.width > 0 && y < bitmap.size.height; ++y)
        for (int x = 0; x < bitmap.size.width; x += 8)
            if (const std::uint8_t byte = bitmap.row(y)[x / 8]; byte != 0)
                ink = ink.bounding_box({x + std::countr_zero(byte), y, x + 8 - std::countl_zero(byte), y + 1});
    return ink;
}

Metrics ink_metrics(const Glyph& glyph, int width)
{
    const render::Box ink = ink_box(glyph.bitmap) + glyph.offset;
    if (ink.empty())
        return {.width = width, .attributes = glyph.metrics.attributes};
    return {ink.x1, ink.x2, width, -ink.y1, ink.y2, glyph.metrics.attributes};
}

void find_range(BitmapFont& font)
{
    render::Box range;
    int count = 0;
    for (int code = 0; code <= 0xffff; ++code) {
        if (font.glyph(code)) {
            range = range.bounding_box(render::Box::at({code & 0xff, code >> 8}, {1, 1}));
            ++count;
        }
    }
    FontInfo& info = font.description;
    info.first_column = range.x1;
    info.last_column = range.x2 - 1;
    info.first_row = range.y1;
    info.last_row = range.y2 - 1;
    info.all_chars_exist = count == range.width() * range.height();
}

} // namespace

void summarise_glyphs(BitmapFont& font)
{
    FontInfo& info = font.description;
    find_range(font);

    // Where the boxes say nothing about a glyph, clients are told about its ink.
    if (const Bounds boxes = bounds_of(font.glyphs); boxes.min == boxes.max || fits_cells(boxes, info))
        for (Glyph& glyph : font.glyphs)
            glyph.metrics = ink_metrics(glyph, boxes.max.width);
    const Bounds bounds = bounds_of(font.glyphs);
    info.min_bounds = bounds.min;
    info.max_bounds = bounds.max;

    const auto leftwards =
        std::ranges::count_if(font.glyphs, [](const Glyph& glyph) { return glyph.metrics.width < 0; });
    info.right_to_left = leftwards * 2 > std::ssize(font.glyphs);
}

} // namespace fonts
