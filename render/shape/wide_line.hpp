#pragma once

#include "render/shape/dashes.hpp"
#include "render/shape/stroke.hpp"

namespace render::shape {

/// Draws lines of width one and more, each path as a single filled shape.
class WideLines {
public:
    WideLines(Painter& painter, const Pen& pen) : painter_{painter}, pen_{pen}, dashes_{pen} {}

    void draw_path(std::span<const Point> points);

private:
    Painter& painter_;
    const Pen& pen_;
    DashPattern dashes_;
};

} // namespace render::shape
