#pragma once

#include "fonts/bitmap/bitmap_font.hpp"
#include "fonts/outline/outline_font.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

namespace fonts {

/// A FreeType face at one size, which measures and draws glyphs without anti-aliasing.
class Face {
public:
    /// Opens a face at the size `pixels`, which maps the em square to the screen. Throws BadFile.
    Face(OutlineFile file, const Matrix& pixels);

    const FT_FaceRec& record() const { return *face_; }

    /// Makes index_of() take the font's own codes and not Unicode.
    void use_own_codes();
    /// Returns the index of a character's glyph, or 0 if it has none.
    unsigned index_of(char32_t character) const;

    /// Returns a glyph's metrics, or nothing if FreeType cannot load it.
    std::optional<Metrics> measure(unsigned index);
    /// Draws the part of a glyph that falls within the blank's box.
    void draw(unsigned index, const GlyphStore::Blank& blank);

    /// Returns the least and the greatest metrics that the font's header allows for.
    Bounds declared_bounds() const;
    int ascent() const;
    int descent() const;

    /// Returns the font properties that follow from the font's tables.
    std::vector<Property> properties() const;

private:
    void check(FT_Error error, std::string_view action) const;
    void set_size();
    int to_pixels(double units, double size) const;
    std::optional<std::string> copyright() const;

    OutlineFile file_;
    Matrix pixels_;
    os::Handle<FT_LibraryRec_, FT_Done_FreeType> library_;
    os::Handle<FT_FaceRec, FT_Done_Face> face_;
    FT_Int32 load_flags_ = FT_LOAD_TARGET_MONO;
    /// A symbol font adds this offset to its codes.
    char32_t code_offset_ = 0;
};

} // namespace fonts
