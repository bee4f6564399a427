#pragma once

#include "render/software/composite/compositor.hpp"

namespace render {

/// Draws the source through one glyph.
inline void draw_glyph(Compositor& compositor, const Operand& source, const PlacedGlyph& placed)
{
    compositor.draw(source, Operand::plain(placed.glyph->image(), -placed.box.corner()), placed.box);
}

/// Adds the glyphs up in a mask, and draws the source through that, within a box around the glyphs.
void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs,
                 const PixmanFormat& mask_format);

} // namespace render
