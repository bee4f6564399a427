#include "render/shape/thin_line.hpp"

namespace render::shape {
namespace {

/// The steps from `begin` up to `end`.
struct Steps {
    Wide begin;
    Wide end;

    Steps operator&(Steps other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
    bool empty() const { return begin >= end; }
};

/// The pixels nearest to a line, numbered from its start.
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
        // Halfway between two pixels, Xvfb takes the one further from the start.
        rounding_ = length_;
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
        painter.plot(box, [line = *this, steps, first](auto plot) {
            Point point = first;
            int error = (2 * line.rise_ * steps.begin + line.rounding_) % (2 * line.length_);
            for (Wide step = steps.begin; step < steps.end; ++step) {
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
        const int aside = rise_ == 0 ? 0 : (2 * rise_ * step + rounding_) / (2 * length_);
        return from_ + Point{major_.x * along + minor_.x * aside, major_.y * along + minor_.y * aside};
    }

    Wide first_step_at(Wide aside) const { return ceil_div(2 * length_ * aside - rounding_, 2 * rise_); }

    /// How many moves by a unit vector bring the start within the box's range on that axis.
    Steps moves_into(const Box& box, Point unit) const
    {
        const Box seen = box - from_;
        const Steps range = unit.x != 0 ? Steps{seen.x1, seen.x2} : Steps{seen.y1, seen.y2};
        return unit.x + unit.y > 0 ? range : Steps{1 - range.end, 1 - range.begin};
    }

    Point from_;
    Point major_;
    Point minor_;
    int length_;
    int rise_;
    int rounding_;
};

} // namespace

int ThinLines::draw_line(Point from, Point to, bool with_last, Wide distance)
{
    const PixelLine line{from, to};
    const Steps visible = line.within(painter_.bounds()) & Steps{0, line.length() + with_last};
    if (visible.empty())
        return line.length();
    if (pen_.style == LineStyle::solid) {
        line.draw(painter_, visible);
        return line.length();
    }
    for (auto dash = dashes_.at(distance + visible.begin); dash.begin < distance + visible.end;
         dash = dashes_.after(dash)) {
        if (pen_.style == LineStyle::double_dash)
            painter_.use_odd_dash_source(dash.odd());
        else if (dash.odd())
            continue;
        line.draw(painter_, visible & Steps{dash.begin - distance, dash.end - distance});
    }
    painter_.use_odd_dash_source(false);
    return line.length();
}

void ThinLines::draw_path(std::span<const Point> points)
{
    const bool closed = points.size() > 2 && points.front() == points.back();
    const bool with_last = pen_.cap != CapStyle::not_last && !closed;
    Wide distance = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
        distance += draw_line(points[i - 1], points[i], with_last && i + 1 == points.size(), distance);
}

} // namespace render::shape
