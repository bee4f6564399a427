#include "dix/colormap/color_names.hpp"

#include <algorithm>
#include <cctype>
#include <string>

namespace dix {
namespace {

struct NamedColor {
    char name[24];
    std::uint8_t red;
    std::uint8_t green;
    std::uint8_t blue;
};

/// In lower case, and sorted.
constexpr NamedColor named_colors[] = {
#include "dix/colormap/color_names.inc"
};

} // namespace

std::optional<Color> find_named_color(std::string_view name)
{
    std::string key{name};
    std::ranges::transform(key, key.begin(), [](unsigned char letter) { return std::tolower(letter); });
    const auto name_of = [](const NamedColor& color) { return std::string_view{color.name}; };
    const auto* found = std::ranges::lower_bound(named_colors, key, {}, name_of);
    if (found == std::end(named_colors) || name_of(*found) != key)
        return std::nullopt;
    return Color{found->red * 0x101, found->green * 0x101, found->blue * 0x101};
}

} // namespace dix
