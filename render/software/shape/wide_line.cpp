#include "render/software/shape/wide_line.hpp"

#include "render/software/shape/wide_path.hpp"

namespace render::shape {
namespace {

class Line final : public Track {
public:
    Line(Point from, Point to)
        : from_{Position::of(from)}, to_{Position::of(to)}, direction_{Direction::between(from, to)}
    {}

    Face start() const override { return {from_, -direction_}; }
    Face end() const override { return {to_, direction_}; }
    void add_whole(Stroke& stroke) const override { stroke.add_body(start(), end()); }

    double length() const override { return direction_.length(); }
    bool straight() const override { return true; }
    Face face_at(double distance) const override
    {
        return distance == length() ? end() : Face{from_, direction_, distance};
    }
    void add_part(Stroke& stroke, Stretch part) const override
    {
        stroke.add_body(face_at(part.begin).reversed(), face_at(part.end));
    }

    void for_each_visible(const Stroke& stroke, const std::function<void(Stretch)>& visit) const override
    {
        const Box& box = stroke.bounds();
        const Position unit = direction_.unit();
        const double middle = (Position{(box.x1 + box.x2) / 2.0, (box.y1 + box.y2) / 2.0} - from_).dot(unit);
        const double reach = (box.width() * std::abs(unit.x) + box.height() * std::abs(unit.y)) / 2 + longest_dash;
        visit({std::clamp(middle - reach, 0.0, std::max(0.0, length() - longest_dash)),
               std::max(middle + reach, longest_dash)});
    }

private:
    Position from_;
    Position to_;
    Direction direction_;
};

} // namespace

void draw_wide_path(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Point> points)
{
    if (points.size() < 2)
        return;
    painter.pace();
    const bool one_piece = points.size() == 2 && pen.cap <= CapStyle::butt;
    const Box bounding_box = bounding_box_of(points);
    WidePath path{painter, pen, dashes, bounding_box, one_piece};
    if (!path.visible())
        return;
    if (bounding_box.size() == Size{1, 1})
        return path.draw_dot(Position::of(points.front()));
    for (std::size_t i = 1; i < points.size(); ++i)
        if (points[i - 1] != points[i])
            path.add(Line{points[i - 1], points[i]});
    if (points.front() == points.back())
        return path.close();
    // Xvfb does not project a path whose last point is given twice.
    path.cap_ends(pen.cap != CapStyle::projecting || points.back() != points[points.size() - 2]);
}

} // namespace render::shape
