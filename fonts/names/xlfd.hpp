#pragma once

#include "fonts/font.hpp"
#include "fonts/names/scale.hpp"

#include <array>
#include <string_view>

namespace fonts {

/// A name or pattern with all fourteen fields of the X Logical Font Description.
class Xlfd {
public:
    enum Field {
        foundry,
        family,
        weight,
        slant,
        set_width,
        added_style,
        pixel_size,
        point_size,
        resolution_x,
        resolution_y,
        spacing,
        average_width,
        registry,
        encoding,
        field_count
    };

    /// Parses a name. Returns nothing unless it has all fourteen fields, and each numeric one is a number, a matrix, a
    /// lone '*' or empty.
    static std::optional<Xlfd> parse(std::string_view name);
    /// Returns the name without a trailing list of the characters that a client needs, such as "[65_90]".
    static std::string_view without_subset(std::string_view name);

    const std::string& operator[](Field field) const { return fields_[field]; }
    std::string text() const;
    /// Returns the registry and the encoding, as in "iso8859-1".
    std::string charset() const { return fields_[registry] + '-' + fields_[encoding]; }

    const SizeRequest& size() const { return size_; }
    /// Returns whether the sizes and the average width are 0, which is how a scalable font is listed.
    bool is_scalable() const;

    /// Returns this name as that of a scalable font, with 0 for the sizes and the average width, and the same
    /// resolution.
    std::string scalable_name() const;
    /// Returns the pattern that matches the scalable fonts that could serve this name.
    std::string scalable_pattern() const;
    /// Returns the pattern that matches this font in every size.
    std::string any_size_pattern() const;

    /// Returns the name of the same font at another size.
    Xlfd at(const Scale& scale) const;
    /// Returns the name under which the font is listed for `pattern`: at `scale`, but with 0 in each numeric field that
    /// is 0 or empty in the pattern.
    std::string listed_at(const Scale& scale, const Xlfd& pattern) const;

    /// Returns a property for each field, and FONT, for a font made at `scale`.
    std::vector<Property> properties(const Scale& scale) const;

private:
    std::string text_with(std::string_view sizes, std::optional<std::string_view> resolutions) const;

    std::array<std::string, field_count> fields_;
    SizeRequest size_;
};

} // namespace fonts
