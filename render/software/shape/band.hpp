#pragma once

#include "render/software/shape/ellipse.hpp"
#include "render/software/shape/figure.hpp"

namespace render::shape {

/// Adds what a line of half-length `radius` sweeps as it moves, at right angles, along an ellipse from angle `begin`
/// anticlockwise to `end`. Angles are in 64ths of a degree, and not negative. Neither axis is zero.
void add_band(Figure& figure, const Ellipse& ellipse, double radius, double begin, double end);

} // namespace render::shape
