#include "render/software/shape/stroke.hpp"

namespace render::shape {
namespace {

/// The cosine of 11 degrees. Sharper corners are bevelled.
constexpr double sharpest_miter = 0.981627183447664;

bool must_defer(const Painter& painter, const Pen& pen, bool one_piece)
{
    // The caps of a very wide pen's dashes overlap many times over, which costs least in a bitmap.
    if (pen.style == LineStyle::on_off_dash && pen.width > 256)
        return true;
    return !one_piece && !(pen.style == LineStyle::double_dash ? painter.overwrites() : painter.idempotent());
}

} // namespace

Stroke::Stroke(Painter& painter, const Pen& pen, const Box& path_bounds, bool one_piece)
    : Figure{painter, path_bounds.grown(reach_of(pen)), must_defer(painter, pen, one_piece)}, pen_{pen}
{}

void Stroke::add_body(const Face& first, const Face& last)
{
    const Direction side = last.outward.turned();
    add_convex(first.point().surroundings(radius()).bounding_box(last.point().surroundings(radius())),
               {first.behind(), last.behind(), HalfPlane::facing(side, first.anchor, radius()),
                HalfPlane::facing(-side, first.anchor, radius())});
}

void Stroke::add_cap(const Face& face)
{
    if (pen_.cap == CapStyle::round)
        add_disc(face.point(), pen_.width, pen_.join == JoinStyle::round ? HalfPlane{} : face.beyond());
    else if (pen_.cap == CapStyle::projecting)
        add_body(face.reversed(), face.advanced(radius()));
}

void Stroke::add_cap_within(const Face& face, double reach)
{
    if (pen_.cap != CapStyle::round)
        add_body(face.reversed(), face.advanced(std::min(reach, radius())));
    else if (reach < radius())
        add_disc(face.point(), pen_.width, face.beyond(), face.advanced(reach).behind());
    else
        add_cap(face);
}

void Stroke::add_join(const Face& first, const Face& second)
{
    const Position corner = first.point();
    // Unless it must take care over drawing twice, Xvfb leaves out the join of one-pixel lines that cover their corner.
    const Point pixel{static_cast<int>(corner.x), static_cast<int>(corner.y)};
    if (pen_.width == 1 && !deferred() && corner == Position::of(pixel) &&
        (first.behind().contains(pixel) || second.behind().contains(pixel)))
        return;
    // The rest of a round join, or of a round cap, shows only beside a very short line. These are Xvfb's choices.
    if (pen_.join == JoinStyle::round)
        return pen_.cap == CapStyle::butt ? add_disc(corner, pen_.width, first.beyond(), second.beyond())
                                          : add_disc(corner, pen_.width);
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
        const Position first_tip = first_inward.unit() * -radius();
        const Position second_tip = second_inward.unit() * -radius();
        const Direction across = Direction::near_bevel(turn > 0 ? first_tip - second_tip : second_tip - first_tip);
        // The rounded edge may reach a pixel at the lowest tip, which is not inside.
        Box bounding_box = corner.surroundings(radius());
        bounding_box.y2 = static_cast<int>(std::ceil(corner.y + std::max({0.0, first_tip.y, second_tip.y})));
        add_convex(bounding_box, {first.beyond(), second.beyond(),
                                  HalfPlane::facing(across.turned(), corner, (first_tip + second_tip) * 0.5)});
    }
}

} // namespace render::shape
