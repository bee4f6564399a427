#pragma once

#include "render/buffer/buffer.hpp"
#include "render/region/region.hpp"

namespace render {

/// Describes a drawable as renderers see it: a part of a buffer, with its own origin.
struct Canvas {
    Buffer& buffer;
    /// The drawable's (0, 0) is at this point of the buffer.
    Point origin;
    /// Only this region, in the drawable's coordinates, may be drawn on. It lies within the buffer.
    const Region& clip;
};

} // namespace render
