#include "render/software/shape/wide_arc.hpp"

#include "render/software/shape/arc_length.hpp"
#include "render/software/shape/band.hpp"
#include "render/software/shape/wide_path.hpp"

#include <numbers>

namespace render::shape {
namespace {

class Curve final : public Track {
public:
    Curve(const Arc& arc, const Pen& pen)
        : ellipse_{Ellipse::of(arc)}, radius_{pen.width / 2.0}, way_{arc.extent < 0 ? -1.0 : 1.0}
    {
        const Sweep sweep = Sweep::of(arc);
        from_ = way_ > 0 ? sweep.begin : sweep.end;
        to_ = way_ > 0 ? sweep.end : sweep.begin;
        if (pen.style != LineStyle::solid && arc.size != Size{}) {
            scale_.emplace(arc.size);
            origin_ = scale_->distance_at(from_);
            length_ = std::abs(scale_->distance_at(to_) - origin_);
        }
    }

    Face start() const override { return face_at_angle(from_, way_).reversed(); }
    Face end() const override { return face_at_angle(to_, -way_); }
    void add_whole(Stroke& stroke) const override { add_between(stroke, from_, to_); }

    double length() const override { return length_; }
    bool straight() const override { return false; }
    Face face_at(double distance) const override { return face_at_angle(angle_at(distance), way_); }
    void add_part(Stroke& stroke, Stretch part) const override
    {
        add_between(stroke, angle_at(part.begin), angle_at(part.end));
    }
    void for_each_visible(const Stroke& stroke, const std::function<void(Stretch)>& visit) const override
    {
        visit_visible(stroke, {0, length_}, visit);
    }

private:
    bool flat() const { return ellipse_.size.width == 0 || ellipse_.size.height == 0; }
    Position point_at(double angle) const { return ellipse_.centre() + ellipse_.radius(angle).snapped(); }

    double angle_at(double distance) const
    {
        if (distance <= 0 || distance >= length_)
            return distance <= 0 ? from_ : to_;
        return std::max(0.0, scale_->angle_at(origin_ + way_ * distance));
    }

    /// Where a flat ellipse turns back, the direction is the one it has on that `side` of the angle.
    Face face_at_angle(double angle, double side) const
    {
        Position tangent = ellipse_.radius(angle + quarter_turn);
        if (tangent == Position{})
            tangent = ellipse_.size == Size{} ? on_unit_circle(angle + quarter_turn)
                                              : ellipse_.radius(angle + quarter_turn + side);
        const bool upright = tangent.x == 0 || tangent.y == 0;
        return {point_at(angle), Direction::near(tangent * way_), 0, upright ? 0 : radius_ / 32768};
    }

    void add_between(Stroke& stroke, double from, double to) const
    {
        const auto [begin, end] = std::minmax(from, to);
        if (!flat())
            return add_band(stroke, ellipse_, radius_, begin, end);
        double angle = begin;
        while (angle < end) {
            const double next = std::min(end, (std::floor(angle / quarter_turn) + 1) * quarter_turn);
            const Position first = point_at(angle);
            const Position last = point_at(next);
            if (first != last)
                stroke.add_body({first, Direction::near(first - last)}, {last, Direction::near(last - first)});
            angle = next;
        }
    }

    /// False if all the stretch is too far from the bounds, or if none of its normals comes near them.
    bool may_show(const Stroke& stroke, Stretch stretch) const
    {
        const Box& box = stroke.bounds();
        const Position diagonal = Position::of({box.width(), box.height()});
        const double length = stretch.end - stretch.begin;
        const Face face = face_at(stretch.begin);
        const Position towards = Position::of(box.corner()) + diagonal * 0.5 - face.point();
        const double slack = diagonal.length() / 2 + 1.1 * length + 16;
        if (towards.length() > slack + std::numbers::sqrt2 * radius_)
            return false;
        const double turned = std::abs(angle_at(stretch.end) - angle_at(stretch.begin));
        if (flat() || turned > quarter_turn || stretch.begin == 0 || stretch.end == length_)
            return true;
        const Position tangent = face.outward.unit();
        const double swing = ((face_at(stretch.end).outward.unit() - tangent).length() + 1e-4) * towards.length();
        const double cap = stroke.pen().cap == CapStyle::projecting ? radius_ : 0;
        return std::abs(towards.dot(tangent)) <= slack + swing + cap;
    }

    void visit_visible(const Stroke& stroke, Stretch stretch, const std::function<void(Stretch)>& visit) const
    {
        if (stretch.end - stretch.begin < 2 * longest_dash)
            return visit(stretch);
        if (!may_show(stroke,
                      {std::max(0.0, stretch.begin - longest_dash), std::min(length_, stretch.end + longest_dash)}))
            return;
        const double middle = (stretch.begin + stretch.end) / 2;
        visit_visible(stroke, {stretch.begin, middle}, visit);
        visit_visible(stroke, {middle, stretch.end}, visit);
    }

    Ellipse ellipse_;
    double radius_;
    /// 1 if anticlockwise, else -1.
    double way_;
    double from_ = 0;
    double to_ = 0;
    std::optional<ArcLength> scale_;
    double origin_ = 0;
    double length_ = 0;
};

void draw_joined(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Arc> arcs)
{
    Box bounding_box;
    for (const Arc& arc : arcs)
        bounding_box = bounding_box.bounding_box(Ellipse::of(arc).bounding_box());
    WidePath path{painter, pen, dashes, bounding_box};
    if (!path.visible())
        return;
    for (const Arc& arc : arcs)
        path.add(Curve{arc, pen});
    // Xvfb takes an arc without size for a dot, unless it is a whole turn.
    if (arcs.size() == 1 && arcs[0].size == Size{} && !Sweep::of(arcs[0]).whole())
        return path.draw_dot(Position::of(arcs[0].corner));
    const bool moves = std::ranges::any_of(arcs, [](const Arc& arc) { return arc.extent != 0; });
    if (moves && continues(arcs.back(), arcs.front()))
        path.close();
    else
        path.cap_ends();
}

} // namespace

void draw_wide_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    const DashPattern dashes{pen};
    for_each_joined(painter, arcs, [&](std::span<const Arc> joined) { draw_joined(painter, pen, dashes, joined); });
}

} // namespace render::shape
