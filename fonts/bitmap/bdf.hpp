#pragma once

#include "fonts/font.hpp"
#include "os/text.hpp"

namespace fonts {

/// Reads a font in the Bitmap Distribution Format. Throws BadFile.
std::shared_ptr<const Font> read_bdf(os::TextFile file);

} // namespace fonts
