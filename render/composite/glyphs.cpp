#include "render/composite/glyphs.hpp"

#include "render/simd/kernels.hpp"

namespace render {
namespace {

/// The sum of glyphs over a box.
class GlyphMask {
public:
    GlyphMask(const Box& box, const PixelFormat& format)
        : box_{box},
          format_{format.code},
          image_{blank_image(box.size(), format)},
          sums_{target_in(*image_, Box::at({}, box.size()))}
    {
        pixman_image_set_component_alpha(image_.get(), format.has_color());
    }

    Operand operand() const { return Operand::plain(image_.get(), -box_.corner()); }

    void add(const PlacedGlyph& placed)
    {
        const Box part = placed.box & box_;
        if (part.empty())
            return;
        const Point from = part.corner() - placed.box.corner();
        const Point to = part.corner() - box_.corner();
        // Nearly all text is in these formats, and a glyph is so small that a call to pixman costs more than its
        // pixels.
        if (placed.glyph->format() == format_ && (format_ == PIXMAN_a8 || format_ == PIXMAN_a8r8g8b8))
            return simd::kernels().add({sums_.row(to.y), sums_.stride, to.x, part.size(), sums_.bits_per_pixel},
                                       raster::SourceRows::of(placed.glyph->view(), from));
        if (!white_)
            white_ = adopt(pixman_image_create_solid_fill(&opaque_white));
        pixman_image_composite32(PIXMAN_OP_ADD, white_.get(), placed.glyph->image(), image_.get(), 0, 0, from.x, from.y,
                                 to.x, to.y, part.width(), part.height());
    }

private:
    Box box_;
    pixman_format_code_t format_;
    PixmanImage image_;
    raster::Target sums_;
    PixmanImage white_;
};

} // namespace

GlyphImage::GlyphImage(const ImageView& pixels, pixman_format_code_t format)
    : image_{copy_to_image(pixels, {}, pixels.size, {format})}, view_{view_of(*image_)}, format_{format}
{
    pixman_image_set_component_alpha(image(), PixelFormat{format}.has_color());
}

void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs)
{
    for (const auto& [glyph, box] : glyphs)
        compositor.draw(source, Operand::plain(glyph->image(), -box.corner()), box);
}

void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs,
                 const PixelFormat& mask_format)
{
    Box box;
    for (const PlacedGlyph& placed : glyphs)
        box = box.hull(placed.box);
    box = box & compositor.bounds();
    if (box.empty())
        return;
    GlyphMask mask{box, mask_format};
    for (const PlacedGlyph& placed : glyphs)
        mask.add(placed);
    compositor.draw(source, mask.operand(), box);
}

} // namespace render
