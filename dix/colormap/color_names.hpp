#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dix {

/// Holds a colour's red, green and blue components, each from 0 to 65535.
using Color = std::array<int, 3>;

inline std::int64_t squared_distance(const Color& a, const Color& b)
{
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        sum += std::int64_t{a[i] - b[i]} * (a[i] - b[i]);
    return sum;
}

/// Returns the colour with that name, ignoring letter case, or nothing if the name is unknown.
std::optional<Color> find_named_color(std::string_view name);

} // namespace dix
