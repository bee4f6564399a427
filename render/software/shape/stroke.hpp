#pragma once

#include "render/software/shape/figure.hpp"

namespace render::shape {

/// Says where a piece of a wide path stops, and the direction in which it would go on.
struct Face {
    /// The face is `advance` on from `anchor`. On a line the anchor is a pixel, which keeps the edges exact.
    Position anchor;
    Direction outward;
    double advance = 0;
    /// Both sides reach this far across the face, so that no crack opens where `outward` is rounded.
    double overlap = 0;

    Position point() const { return advance == 0 ? anchor : anchor + (outward.unit() * advance).snapped(); }
    Face reversed() const { return {anchor, -outward, -advance, overlap}; }
    Face advanced(double distance) const { return {anchor, outward, advance + distance}; }
    HalfPlane behind() const { return HalfPlane::facing(-outward, anchor, overlap + advance); }
    HalfPlane beyond() const { return HalfPlane::facing(outward, anchor, overlap - advance); }
};

/// Returns how far from the centre line a pen can draw. The sharpest miter is 5.22 widths long.
inline int reach_of(const Pen& pen)
{
    return pen.width * (pen.join == JoinStyle::miter ? 6 : 1) + 2;
}

/// Builds a figure from a wide pen's bodies, caps and joins.
class Stroke : public Figure {
public:
    /// `path_bounds` holds the centre line. A path of `one_piece` cannot overlap itself.
    Stroke(Painter& painter, const Pen& pen, const Box& path_bounds, bool one_piece = false);

    /// Adds the straight part between two opposite faces.
    void add_body(const Face& first, const Face& last);
    void add_cap(const Face& face);
    /// Adds the part of a round or projecting cap that is less than `reach` beyond the face.
    void add_cap_within(const Face& face, double reach);
    void add_join(const Face& first, const Face& second);

    const Pen& pen() const { return pen_; }
    double radius() const { return pen_.width / 2.0; }

private:
    const Pen& pen_;
};

} // namespace render::shape
