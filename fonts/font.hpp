#pragma once

#include "os/handle.hpp"
#include "render/buffer/buffer.hpp"

#include <string>
#include <variant>
#include <vector>

namespace fonts {

/// A character code: the row (byte1) in the high byte and the column (byte2) in the low.
using Code = std::uint16_t;

/// The protocol's CHARINFO. All zero stands for a character that does not exist.
struct Metrics {
    int left_bearing = 0;
    int right_bearing = 0;
    int width = 0;
    int ascent = 0;
    int descent = 0;
    int attributes = 0;

    bool operator==(const Metrics&) const = default;
};

struct Glyph {
    /// Clients are told these metrics, and their width advances the pen.
    Metrics metrics;
    /// The bitmap has depth 1, and may be empty.
    render::ImageView bitmap;
    /// The offset leads from the character's origin on the baseline to the bitmap's top left corner.
    render::Point offset;
};

struct Property {
    std::string name;
    std::variant<std::int32_t, std::string> value;
};

/// The protocol's FONTINFO.
struct FontInfo {
    Metrics min_bounds;
    Metrics max_bounds;
    int first_column = 0;
    int last_column = 0;
    int first_row = 0;
    int last_row = 0;
    Code default_char = 0;
    bool all_chars_exist = false;
    bool right_to_left = false;
    int ascent = 0;
    int descent = 0;
    std::vector<Property> properties;
};

/// An open font, at one size.
class Font : os::Pinned {
public:
    virtual ~Font() = default;

    virtual const FontInfo& info() const = 0;

    /// Returns a character's glyph, or null if the font lacks it. The glyph lives as long as the font.
    virtual const Glyph* glyph(Code code) const = 0;

    /// Returns a character's metrics, or null if the font lacks it. A scaled font need not rasterise the glyph to
    /// answer.
    virtual const Metrics* metrics(Code code) const
    {
        const Glyph* found = glyph(code);
        return found ? &found->metrics : nullptr;
    }

    /// Returns roughly the most memory that a scaled font can come to take. Other fonts return zero, because they are
    /// read once from a file and shared.
    virtual std::size_t own_bytes() const { return 0; }

    /// Returns a character's glyph, or else the default character's, or null if the font has neither.
    const Glyph* glyph_or_default(Code code) const
    {
        const Glyph* found = glyph(code);
        return found ? found : glyph(info().default_char);
    }
};

} // namespace fonts
