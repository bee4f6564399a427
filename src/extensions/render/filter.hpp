#pragma once

#include "render/source.hpp"

#include <string_view>

namespace extensions::xrender {

using FilterKind = render::Filter::Kind;

struct NamedFilter {
    std::string_view name;
    FilterKind kind;
};

/// A name is an alias of the first name of its kind.
inline constexpr NamedFilter filters[] = {
    {"nearest", FilterKind::nearest}, {"bilinear", FilterKind::bilinear}, {"convolution", FilterKind::convolution},
    {"fast", FilterKind::nearest},    {"good", FilterKind::bilinear},     {"best", FilterKind::bilinear},
};

/// The name may be in any case. Throws BadName if it is unknown, and BadMatch if the values do not suit it.
render::Filter find_filter(std::string_view name, std::vector<render::Fixed> values);

} // namespace extensions::xrender
