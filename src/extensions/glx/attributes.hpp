#pragma once

#include "src/extensions/glx/tokens.hpp"

#include <optional>
#include <vector>

namespace extensions::glx {

/// Holds a list in which attribute names and their values alternate.
using Attributes = std::vector<std::uint32_t>;

/// Returns the last value that the list gives the attribute.
std::optional<std::uint32_t> find_attribute(const auto& attributes, std::uint32_t name)
{
    for (std::size_t pairs = attributes.size() / 2; pairs > 0; --pairs)
        if (attributes[2 * pairs - 2] == name)
            return attributes[2 * pairs - 1];
    return std::nullopt;
}

} // namespace extensions::glx
