#pragma once

#include "render/painter.hpp"
#include "render/shape/half_plane.hpp"

#include <initializer_list>
#include <optional>

namespace render::shape {

/// Fills a union of overlapping pieces so that no pixel is drawn twice: the first piece to cover a pixel draws it.
class Figure {
public:
    /// All pieces lie within `hull`. Unless `exclusive`, drawing twice does no harm, and no record is kept.
    Figure(Painter& painter, const Box& hull, bool exclusive);

    const Box& bounds() const { return bounds_; }

    void add(const Box& box);
    /// The pixels of `hull` that are in all of at most six half-planes.
    void add_convex(const Box& hull, std::initializer_list<HalfPlane> planes);
    /// The part of a disc that is in `plane`.
    void add_disc(Position centre, int diameter, const HalfPlane& plane = {});

private:
    void add_new_pixels(int y, int x1, int x2);

    Painter& painter_;
    Box bounds_;
    /// A bit for each pixel within the bounds.
    std::optional<Surface> drawn_;
};

} // namespace render::shape
