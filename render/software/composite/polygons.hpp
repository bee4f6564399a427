#pragma once

#include "render/software/composite/compositor.hpp"

#include <array>

namespace render {

/// With 16 bits of fraction.
using FixedPoint = pixman_point_fixed_t;
using Trapezoid = pixman_trapezoid_t;

/// The parts of a triangle above and below its middle corner. Either may be empty.
std::array<Trapezoid, 2> split_triangle(std::array<FixedPoint, 3> corners);

/// A box around the pixels that it covers.
Box extents_of(const Trapezoid& trapezoid);

/// Whether a polygon's mask covers the whole target, and not only the polygon's bounding box. The specification leaves
/// that open. On X.Org it does, except for the plain operators that do nothing where the source is transparent.
bool polygons_span_target(pixman_op_t op);

/// Adds up the coverage of the trapezoids, moved by `offset`, and draws the source through it.
/// `extents` is around them all, once moved. Any coordinates are safe.
void draw_polygon(Compositor& compositor, const Operand& source, std::span<const Trapezoid> trapezoids,
                  const Box& extents, Point offset, int alpha_bits);

} // namespace render
