#include "render/software/composite/glyphs.hpp"

#include "render/software/simd/kernels.hpp"

namespace render {
namespace {

std::vector<PlacedBitmap> pixels_of(std::span<const PlacedGlyph> glyphs)
{
    std::vector<PlacedBitmap> placed(glyphs.size());
    std::ranges::transform(glyphs, placed.begin(), [](const PlacedGlyph& each) {
        return PlacedBitmap{&each.glyph->raw(), each.box.x1, each.box.y1};
    });
    return placed;
}

/// What holds for all glyphs of a request.
struct Survey {
    explicit Survey(std::span<const PlacedGlyph> glyphs)
    {
        if (glyphs.empty())
            return;
        bounding_box = glyphs[0].box;
        format = glyphs[0].glyph->format();
        for (const auto& [glyph, box] : glyphs) {
            bounding_box.extend(box);
            if (glyph->format() != format)
                format.reset();
        }
    }

    Box bounding_box;
    /// Empty if they differ.
    std::optional<pixman_format_code_t> format;
};

/// The sum of glyphs over a box.
PixmanImage add_up(std::span<const PlacedGlyph> glyphs, const Survey& all, const Box& box, const PixmanFormat& format)
{
    auto sums = blank_image(box.size(), format);
    pixman_image_set_component_alpha(sums.get(), format.has_color());

    // Nearly all text is in these formats, and a glyph is so small that a call to pixman costs more than its pixels.
    if (all.format == format.code && (format.code == PIXMAN_a8 || format.code == PIXMAN_a8r8g8b8)) {
        simd::kernels().add(target_in(*sums), pixels_of(glyphs), -box.corner());
        return sums;
    }
    const auto white = solid_image(opaque_white);
    for (const PlacedGlyph& placed : glyphs) {
        const Box part = placed.box & box;
        const Point from = part.corner() - placed.box.corner();
        const Point to = part.corner() - box.corner();
        if (part.empty())
            continue;
        if (all.format == format.code && format.code == PIXMAN_a1)
            raster::blend_bitmap(target_in(*sums).part(part - box.corner()), {.one = {0, ~Pixel{0}}},
                                 raster::SourceRows::of(placed.glyph->raw(), from));
        else
            pixman_image_composite32(PIXMAN_OP_ADD, white.get(), placed.glyph->image(), sums.get(), 0, 0, from.x,
                                     from.y, to.x, to.y, part.width(), part.height());
    }
    return sums;
}

} // namespace

GlyphImage::GlyphImage(const ImageView& pixels, Layout layout)
    : image_{copy_to_image(pixels, {}, pixels.size, PixmanFormat{PixelFormat{layout}})},
      view_{view_of(*image_)},
      format_{static_cast<pixman_format_code_t>(layout)}
{
    pixman_image_set_component_alpha(image(), PixelFormat{layout}.has_color());
}

void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs,
                 const PixmanFormat& mask_format)
{
    const Survey all{glyphs};
    const Box box = all.bounding_box & compositor.bounds();
    if (box.empty())
        return;
    if (all.format == PIXMAN_a1 && mask_format.code == PIXMAN_a1 &&
        compositor.fill_through(source, pixels_of(glyphs), all.bounding_box))
        return;
    compositor.draw(source, Operand::plain(add_up(glyphs, all, box, mask_format).get(), -box.corner()), box);
}

} // namespace render
