#pragma once

#include "render/composite/compositor.hpp"

#include <array>

namespace render {

/// With 16 bits of fraction.
using FixedPoint = pixman_point_fixed_t;
using Trapezoid = pixman_trapezoid_t;

/// The parts of a triangle above and below its middle corner. Either may be empty.
std::array<Trapezoid, 2> split_triangle(std::array<FixedPoint, 3> corners);

/// A box around the pixels that it covers.
Box extents_of(const Trapezoid& trapezoid);

/// What draw_polygon acts on, of a target with these bounds.
Box area_of_polygon(pixman_op_t op, const Box& extents, const Box& bounds);

/// Adds up the coverage of the trapezoids, moved by `offset`, and draws the source through it.
/// `extents` is around them all, once moved. Any coordinates are safe.
void draw_polygon(Compositor& compositor, const Operand& source, std::span<const Trapezoid> trapezoids,
                  const Box& extents, Point offset, int alpha_bits);

} // namespace render
