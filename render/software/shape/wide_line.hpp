#pragma once

#include "render/software/painter.hpp"
#include "render/software/shape/dashes.hpp"

namespace render::shape {

/// Draws joined lines of width one or more as a single filled shape.
void draw_wide_path(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Point> points);

} // namespace render::shape
