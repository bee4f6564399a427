#pragma once

#include "render/shape/figure.hpp"

namespace render::shape {

/// Where a piece of a wide path stops, and the direction in which it would go on.
struct Face {
    /// The face is `advance` on from `anchor`. On a line the anchor is a pixel, which keeps the edges exact.
    Position anchor;
    Direction outward;
    double advance = 0;

    Position point() const { return advance == 0 ? anchor : anchor + outward.unit() * advance; }
    Face reversed() const { return {anchor, -outward, -advance}; }
    Face advanced(double distance) const { return {anchor, outward, advance + distance}; }
    HalfPlane behind() const { return HalfPlane::facing(-outward, anchor, advance); }
    HalfPlane beyond() const { return HalfPlane::facing(outward, anchor, -advance); }
};

/// A figure made of a wide pen's bodies, caps and joins.
class Stroke : public Figure {
public:
    /// `path_hull` holds the centre line. A path of `one_piece` cannot overlap itself.
    Stroke(Painter& painter, const Pen& pen, const Box& path_hull, bool one_piece = false);

    /// The straight part between two opposite faces.
    void add_body(const Face& first, const Face& last);
    void add_cap(const Face& face);
    void add_join(const Face& first, const Face& second);

    double radius() const { return pen_.width / 2.0; }

private:
    const Pen& pen_;
};

} // namespace render::shape
