#pragma once

#include <string_view>
#include <vector>

#include <pixman.h>

namespace extensions::xrender {

struct Filter {
    pixman_filter_t kind = PIXMAN_FILTER_NEAREST;
    std::vector<pixman_fixed_t> parameters;
};

struct NamedFilter {
    std::string_view name;
    pixman_filter_t kind;
};

/// A name is an alias of the first name of its kind.
inline constexpr NamedFilter filters[] = {
    {"nearest", PIXMAN_FILTER_NEAREST},         {"bilinear", PIXMAN_FILTER_BILINEAR},
    {"convolution", PIXMAN_FILTER_CONVOLUTION}, {"fast", PIXMAN_FILTER_NEAREST},
    {"good", PIXMAN_FILTER_BILINEAR},           {"best", PIXMAN_FILTER_BILINEAR},
};

/// The name may be in any case. Throws BadMatch if it is unknown, or if there are too many values for it.
Filter find_filter(std::string_view name, std::vector<pixman_fixed_t> values);

} // namespace extensions::xrender
