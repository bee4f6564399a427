#include "render/shape/stroke.hpp"

namespace render::shape {
namespace {

/// The cosine of 11 degrees. Sharper corners are bevelled.
constexpr double sharpest_miter = 0.981627183447664;

/// How far from the centre line a pen can draw: the sharpest miter is 5.22 widths long.
int reach_of(const Pen& pen)
{
    return pen.width * (pen.join == JoinStyle::miter ? 6 : 1) + 2;
}

bool needs_exclusion(const Painter& painter, const Pen& pen, bool one_piece)
{
    return pen.style == LineStyle::double_dash || (!painter.idempotent() && !one_piece);
}

} // namespace

Stroke::Stroke(Painter& painter, const Pen& pen, const Box& path_hull, bool one_piece)
    : Figure{painter, path_hull.grown(reach_of(pen)), needs_exclusion(painter, pen, one_piece)}, pen_{pen}
{}

void Stroke::add_body(Position anchor, const Face& first, const Face& last)
{
    const Direction side = last.outward.turned();
    add_convex(first.point.surroundings(radius()).hull(last.point.surroundings(radius())),
               {first.behind(), last.behind(), HalfPlane::facing(side, anchor, radius()),
                HalfPlane::facing(-side, anchor, radius())});
}

void Stroke::add_cap(const Face& face)
{
    if (pen_.cap == CapStyle::round) {
        add_disc(face.point, pen_.width);
    } else if (pen_.cap == CapStyle::projecting) {
        const Direction side = face.outward.turned();
        add_convex(face.point.surroundings(pen_.width),
                   {face.beyond(), HalfPlane::facing(-face.outward, face.point, radius()),
                    HalfPlane::facing(side, face.point, radius()), HalfPlane::facing(-side, face.point, radius())});
    }
}

void Stroke::add_join(const Face& first, const Face& second)
{
    const Position corner = first.point;
    if (pen_.join == JoinStyle::round)
        return add_disc(corner, pen_.width);
    const Wide turn = first.outward.cross(second.outward);
    if (turn == 0)
        return;

    // From the outer edge of each line towards its centre line.
    const Direction first_inward = turn > 0 ? -first.outward.turned() : first.outward.turned();
    const Direction second_inward = turn > 0 ? second.outward.turned() : -second.outward.turned();
    const double cosine = first.outward.unit().dot(second.outward.unit());
    if (pen_.join == JoinStyle::miter && cosine <= sharpest_miter) {
        add_convex(corner.surroundings(radius() / std::sqrt((1 - cosine) / 2)),
                   {first.beyond(), second.beyond(), HalfPlane::facing(first_inward, corner, radius()),
                    HalfPlane::facing(second_inward, corner, radius())});
    } else {
        const Direction inward = Direction::near(first_inward.unit() + second_inward.unit());
        add_convex(corner.surroundings(radius()), {first.beyond(), second.beyond(),
                                                   HalfPlane::facing(inward, corner - first_inward.unit() * radius())});
    }
}

void Stroke::add_dot(Position point)
{
    add_cap({point, {1, 0}});
    add_cap({point, {-1, 0}});
}

} // namespace render::shape
