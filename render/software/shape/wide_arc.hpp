#pragma once

#include "render/software/shapes.hpp"

namespace render::shape {

/// Draws arcs of width one or more. Those that join are a single filled shape.
void draw_wide_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs);

} // namespace render::shape
