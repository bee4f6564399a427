#pragma once

#include "render/shape/figure.hpp"

namespace render::shape {

/// Where a piece of a wide path stops, and the direction in which it would go on.
struct Face {
    Position point;
    Direction outward;

    HalfPlane behind() const { return HalfPlane::facing(-outward, point); }
    HalfPlane beyond() const { return HalfPlane::facing(outward, point); }
};

/// A figure made of a wide pen's bodies, caps and joins.
class Stroke : public Figure {
public:
    /// `path_hull` holds the centre line. A path of `one_piece` cannot overlap itself.
    Stroke(Painter& painter, const Pen& pen, const Box& path_hull, bool one_piece = false);

    /// The straight part between two opposite faces, on the line through `anchor`.
    void add_body(Position anchor, const Face& first, const Face& last);
    void add_cap(const Face& face);
    void add_join(const Face& first, const Face& second);
    /// A path that is a single point.
    void add_dot(Position point);

private:
    double radius() const { return pen_.width / 2.0; }

    const Pen& pen_;
};

} // namespace render::shape
