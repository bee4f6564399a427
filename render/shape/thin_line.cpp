#include "render/shape/thin_line.hpp"

namespace render::shape {
namespace {

/// The pixels nearest to a line, numbered from its start. Halfway between two, it takes the one further from the start.
class PixelLine {
public:
    PixelLine(Point from, Point to) : from_{from}
    {
        const Point delta = to - from;
        const Point across{delta.x < 0 ? -1 : 1, 0};
        const Point down{0, delta.y < 0 ? -1 : 1};
        const bool steep = std::abs(delta.y) >= std::abs(delta.x);
        major_ = steep ? down : across;
        minor_ = steep ? across : down;
        length_ = std::abs(steep ? delta.y : delta.x);
        rise_ = std::abs(steep ? delta.x : delta.y);
    }

    int length() const { return length_; }

    Steps within(const Box& box) const
    {
        const Steps along = moves_into(box, major_);
        const Steps aside = moves_into(box, minor_);
        if (rise_ == 0)
            return aside.begin <= 0 && aside.end > 0 ? along : Steps{0, 0};
        if (aside.begin <= 0 && aside.end > rise_)
            return along;
        return along & Steps{first_step_at(aside.begin), first_step_at(aside.end)};
    }

    void draw(Painter& painter, Steps steps) const
    {
        const Point first = at(steps.begin);
        const Box box = Box::at(first, {1, 1}).hull(Box::at(at(steps.end - 1), {1, 1}));
        if (box.width() == 1 || box.height() == 1)
            return painter.fill(box);
        painter.plot(box, [&](auto plot) {
            // Local copies cannot be changed by stores of pixels, and so stay in registers.
            const PixelLine line = *this;
            Point point = first;
            int error = (2 * line.rise_ * steps.begin + line.length_) % (2 * line.length_);
            for (Wide left = steps.end - steps.begin; left > 0; --left) {
                plot(point);
                error += 2 * line.rise_;
                const int carry = -(error >= 2 * line.length_);
                error -= 2 * line.length_ & carry;
                point = point + line.major_ + Point{line.minor_.x & carry, line.minor_.y & carry};
            }
        });
    }

private:
    Point at(Wide step) const
    {
        const int along = step;
        const int aside = rise_ == 0 ? 0 : (2 * rise_ * step + length_) / (2 * length_);
        return from_ + Point{major_.x * along + minor_.x * aside, major_.y * along + minor_.y * aside};
    }

    Wide first_step_at(Wide aside) const { return ceil_div(2 * length_ * aside - length_, 2 * rise_); }

    /// How many moves by a unit vector bring the start within the box's range on that axis.
    Steps moves_into(const Box& box, Point unit) const
    {
        const Box seen = box - from_;
        const Steps range = unit.x != 0 ? Steps{seen.x1, seen.x2} : Steps{seen.y1, seen.y2};
        return unit.x + unit.y > 0 ? range : range.reversed() + 1;
    }

    Point from_;
    Point major_;
    Point minor_;
    int length_;
    int rise_;
};

} // namespace

int draw_thin_line(Painter& painter, const Pen& pen, const DashPattern& dashes, const Segment& segment, bool with_last,
                   Wide distance)
{
    const PixelLine line{segment.from, segment.to};
    const Steps visible = line.within(painter.bounds()) & Steps{0, line.length() + with_last};
    if (!visible.empty())
        for_each_dash(painter, pen, dashes, visible + distance,
                      [&](Steps dash) { line.draw(painter, dash + -distance); });
    return line.length();
}

void draw_thin_path(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Point> points)
{
    if (points.empty())
        return;
    // A closed path has drawn its last pixel as its first. A dashed one draws it again, as on Xvfb.
    const bool has_last = pen.style == LineStyle::solid && points.front() == points.back();
    const bool with_last = pen.cap != CapStyle::not_last && !has_last;
    Wide distance = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
        distance += draw_thin_line(painter, pen, dashes, {points[i - 1], points[i]},
                                   with_last && i + 1 == points.size(), distance);
}

} // namespace render::shape
