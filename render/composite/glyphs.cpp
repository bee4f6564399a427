#include "render/composite/glyphs.hpp"

#include <cstring>

namespace render {
namespace {

std::uint8_t* bytes_of(pixman_image_t* image)
{
    return reinterpret_cast<std::uint8_t*>(pixman_image_get_data(image));
}

template <std::size_t Width>
struct ByteVector {
    using Type [[gnu::vector_size(Width)]] = std::uint8_t;
};

/// Adds with saturation, `Width` bytes at a time and then in ever smaller steps.
template <std::size_t Width = 16>
void add_row(std::uint8_t* sums, const std::uint8_t* terms, std::size_t count)
{
    for (; count >= Width; count -= Width, sums += Width, terms += Width) {
        typename ByteVector<Width>::Type sum, term;
        std::memcpy(&sum, sums, Width);
        std::memcpy(&term, terms, Width);
        sum += term;
        sum |= sum < term;
        std::memcpy(sums, &sum, Width);
    }
    if constexpr (Width > 1)
        add_row<Width / 2>(sums, terms, count);
}

/// The sum of glyphs over a box.
class GlyphMask {
public:
    GlyphMask(const Box& box, const PixelFormat& format)
        : box_{box},
          format_{format.code},
          image_{blank_image(box.size(), format)},
          bytes_{bytes_of(image_.get())},
          stride_{static_cast<std::size_t>(pixman_image_get_stride(image_.get()))}
    {
        pixman_image_set_component_alpha(image_.get(), format.has_color());
    }

    Operand operand() const { return {image_.get(), -box_.corner()}; }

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
            return add_bytes(part_of(placed.glyph->view(), Box::at(from, part.size())), to);
        if (!white_)
            white_ = adopt(pixman_image_create_solid_fill(&opaque_white));
        pixman_image_composite32(PIXMAN_OP_ADD, white_.get(), placed.glyph->image(), image_.get(), 0, 0, from.x, from.y,
                                 to.x, to.y, part.width(), part.height());
    }

private:
    void add_bytes(const ImageView& glyph, Point to)
    {
        const std::size_t pixel_size = glyph.depth / 8;
        std::uint8_t* row = bytes_ + to.y * stride_ + to.x * pixel_size;
        for (int y = 0; y < glyph.size.height; ++y, row += stride_)
            add_row(row, glyph.row(y), glyph.size.width * pixel_size);
    }

    Box box_;
    pixman_format_code_t format_;
    PixmanImage image_;
    std::uint8_t* bytes_;
    std::size_t stride_;
    PixmanImage white_;
};

} // namespace

GlyphImage::GlyphImage(const ImageView& pixels, pixman_format_code_t format)
    : image_{copy_to_image(pixels, {}, pixels.size, {format})},
      view_{bytes_of(image()), static_cast<std::size_t>(pixman_image_get_stride(image())), pixels.size, pixels.depth},
      format_{format}
{
    pixman_image_set_component_alpha(image(), PixelFormat{format}.has_color());
}

void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs)
{
    for (const auto& [glyph, box] : glyphs)
        compositor.draw(source, {glyph->image(), -box.corner()}, box);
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
