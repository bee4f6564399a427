#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dix {

/// Red, green and blue, from 0 to 65535.
using Color = std::array<int, 3>;

/// Letter case does not matter.
std::optional<Color> find_named_color(std::string_view name);

} // namespace dix
