#pragma once

#include "fonts/font.hpp"
#include "os/read_file.hpp"

#include <memory_resource>

namespace fonts {

/// These limit the memory of a font's bitmaps. Scaled fonts get less, because their bitmaps also take time to make.
constexpr std::size_t largest_font_bytes = 128 * os::mebibyte;
constexpr std::size_t largest_scaled_font_bytes = 32 * os::mebibyte;
/// A scaled font takes about this much memory for each character, besides its bitmap.
constexpr std::size_t bytes_per_character = 128;
constexpr std::size_t most_glyphs = 1 << 17;
constexpr std::size_t most_properties = 1024;
/// A property's text has at most this many bytes.
constexpr std::size_t longest_property = 4096;

/// Returns the size of the bitmap that fills a character's box.
inline render::Size box_size(const Metrics& box)
{
    return {box.right_bearing - box.left_bearing, box.ascent + box.descent};
}

/// Returns the number of bytes in the bitmap that fills a character's box.
inline std::size_t bitmap_bytes(const Metrics& box)
{
    return render::padded_stride(box_size(box).width, 1) * box_size(box).height;
}

/// Finds the least and the greatest of each of the metrics.
class Bounds {
public:
    /// Widens the bounds to include a character's metrics, unless the character does not exist.
    void include(const Metrics& metrics);
    /// Returns the nearest metrics that lie within the bounds.
    Metrics clamp(Metrics metrics) const;

    Metrics min;
    Metrics max;

private:
    bool empty_ = true;
};

/// Owns the bitmaps of a font's glyphs, which never move.
class GlyphStore {
public:
    /// A new glyph, with write access to its bitmap.
    struct Blank {
        Glyph glyph;
        std::uint8_t* pixels;

        std::uint8_t* row(int y) const { return pixels + y * glyph.bitmap.stride; }
        void set(render::Point point) const { row(point.y)[point.x / 8] |= 1 << point.x % 8; }
    };

    /// Returns a glyph with a cleared bitmap that fills `box`.
    Blank make(const Metrics& box);

    /// Returns whether the box is valid, and its bitmap would keep the font within largest_font_bytes.
    bool accepts(const Metrics& box) const;

private:
    std::pmr::monotonic_buffer_resource memory_;
    std::size_t used_ = 0;
};

/// Adds up the glyphs that a scaled font may come to draw, so that it can be refused before it draws any.
class ScaledSizeCheck {
public:
    /// Counts a glyph. Throws std::range_error if its box is invalid or the total would exceed
    /// largest_scaled_font_bytes.
    void add(const Metrics& box);
    std::size_t bytes() const { return bytes_; }

private:
    std::size_t bytes_ = 0;
};

/// Copies a row of `width` pixels into ImageView's layout, and clears the rest of its last byte.
void copy_row(std::uint8_t* to, const std::uint8_t* from, int width, bool leftmost_is_highest_bit);

/// A font whose glyphs all come from its file. The readers of PCF and BDF fill it.
class BitmapFont final : public Font {
public:
    const FontInfo& info() const override { return description; }
    const Glyph* glyph(Code code) const override;

    /// Makes `glyphs[index]` the glyph of a character.
    void assign(Code code, std::size_t index);

    FontInfo description;
    GlyphStore store;
    std::vector<Glyph> glyphs;

private:
    /// Each code's element is its index in `glyphs` plus 1, or 0 if it has no glyph.
    std::vector<std::uint32_t> positions_;
};

} // namespace fonts
