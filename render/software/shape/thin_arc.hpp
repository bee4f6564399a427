#pragma once

#include "render/software/shape/quarter_outline.hpp"
#include "render/software/shapes.hpp"

namespace render::shape {

/// Draws arcs of width zero. Dashes are measured in pixels drawn.
void draw_thin_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs, Outlines& outlines);

} // namespace render::shape
