#pragma once

#include "render/software/composite/compositor.hpp"

namespace render {

/// The picture of a glyph. If its format has colour, each channel is an alpha of its own.
class GlyphImage : public std::enable_shared_from_this<GlyphImage> {
public:
    /// Copies the pixels, of which there must be some.
    GlyphImage(const ImageView& pixels, pixman_format_code_t format);

    const ImageView& view() const { return view_; }
    pixman_format_code_t format() const { return format_; }
    pixman_image_t* image() const { return image_.get(); }

private:
    PixmanImage image_;
    ImageView view_;
    pixman_format_code_t format_;
};

struct PlacedGlyph {
    const GlyphImage* glyph;
    Box box;
};

/// Draws the source through each glyph in turn.
void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs);

/// Adds the glyphs up in a mask, and draws the source through that, within a box around the glyphs.
void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs,
                 const PixelFormat& mask_format);

} // namespace render
