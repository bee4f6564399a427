#pragma once

#include "fonts/names/xlfd.hpp"

namespace fonts {

struct OutlineFile {
    std::string name;
    std::shared_ptr<const std::string> contents;
    /// This is the font's index within a collection.
    int face = 0;
};

/// Opens a font that FreeType draws, in the character set and spacing that `name` gives. Throws BadFile, or
/// std::range_error if the size is too large.
std::shared_ptr<const Font> open_outline_font(const OutlineFile& file, const Xlfd& name, const Scale& scale);

} // namespace fonts
