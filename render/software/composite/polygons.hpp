#pragma once

#include "render/software/composite/compositor.hpp"

namespace render {

/// Adds up the coverage of the trapezoids, moved by `offset`, and draws the source through it.
/// `extents` is around them all, once moved. Any coordinates are safe.
void draw_polygon(Compositor& compositor, const Operand& source, std::span<const Trapezoid> trapezoids,
                  const Box& extents, Point offset, int alpha_bits);

} // namespace render
