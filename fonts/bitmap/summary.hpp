#pragma once

#include "fonts/bitmap/bitmap_font.hpp"

namespace fonts {

/// Works out what a PCF file would state: the range of codes, the bounds, the direction and, for a font of
/// character cells, the extent of each glyph's ink. The font has its ascent, its descent and at least one character.
void summarise_glyphs(BitmapFont& font);

} // namespace fonts
