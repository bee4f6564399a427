#pragma once

#include "fonts/files/text.hpp"
#include "fonts/font.hpp"

namespace fonts {

/// Reads a font in the Bitmap Distribution Format. Throws BadFile.
std::shared_ptr<const Font> read_bdf(TextFile file);

} // namespace fonts
