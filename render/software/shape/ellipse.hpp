#pragma once

#include "render/software/shape/half_plane.hpp"
#include "render/software/shapes.hpp"

namespace render::shape {

constexpr int quarter_turn = 90 * 64;
constexpr int half_turn = 2 * quarter_turn;
constexpr int full_turn = 4 * quarter_turn;

/// Holds an arc's angles, made anticlockwise: 0 <= begin < full_turn, and begin <= end <= begin + full_turn.
struct Sweep {
    int begin;
    int end;

    static Sweep of(const Arc& arc)
    {
        const int extent = std::clamp(arc.extent, -full_turn, full_turn);
        const int begin = ((arc.start + std::min(extent, 0)) % full_turn + full_turn) % full_turn;
        return {begin, begin + std::abs(extent)};
    }
    int extent() const { return end - begin; }
    bool whole() const { return extent() == full_turn; }
};

/// Returns the point of the unit circle at an angle in 64ths of a degree, with y downwards. It is exact on the axes.
Position on_unit_circle(double angle);

/// Returns the signs of x and y in a quadrant, counted anticlockwise from the upper right.
inline Point quadrant_signs(int quadrant)
{
    return {(quadrant + 1) & 2 ? -1 : 1, quadrant & 2 ? 1 : -1};
}

/// Describes an ellipse whose axes are upright and have whole lengths.
struct Ellipse {
    /// These are twice the centre's coordinates.
    Point doubled_centre;
    Size size;

    static Ellipse of(const Arc& arc)
    {
        return {{2 * arc.corner.x + arc.size.width, 2 * arc.corner.y + arc.size.height}, arc.size};
    }

    Position centre() const { return Position::of(doubled_centre) * 0.5; }
    /// Returns the vector from the centre to the point at an angle.
    Position radius(double angle) const;
    Box bounding_box() const
    {
        return {(doubled_centre.x - size.width) >> 1, (doubled_centre.y - size.height) >> 1,
                ((doubled_centre.x + size.width) >> 1) + 1, ((doubled_centre.y + size.height) >> 1) + 1};
    }
    /// Returns the pixels of a row that are inside, in exact arithmetic.
    Run row(int y) const;
};

/// Returns whether `next` starts where `arc` ends, so that they join.
bool continues(const Arc& arc, const Arc& next);

/// Calls `visit` with each series of arcs that join.
void for_each_joined(Painter& painter, std::span<const Arc> arcs, auto visit)
{
    for (std::size_t first = 0, end = 1; end <= arcs.size(); ++end) {
        painter.pace();
        if (end == arcs.size() || !continues(arcs[end - 1], arcs[end])) {
            visit(arcs.subspan(first, end - first));
            first = end;
        }
    }
}

} // namespace render::shape
