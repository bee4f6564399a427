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
        if (rise_ != 0)
            slope_ = ((Wide{rise_} << precision) + length_ - 1) / length_;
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

    bool is_upright_or_level() const { return rise_ == 0; }

    Box hull(Steps steps) const { return hull_of(std::array{at(steps.begin), at(steps.end - 1)}); }

    void plot(auto plotter, Steps steps) const
    {
        // Local copies cannot be changed by stores of pixels, and so stay in registers.
        const auto major = plotter.step(major_);
        const auto minor = plotter.step(minor_);
        const Wide slope = slope_;
        auto along = plotter.place(from_) + major * static_cast<int>(steps.begin);
        Wide aside = half + slope * steps.begin;
#pragma GCC unroll 2
        for (Wide left = steps.end - steps.begin; left > 0; --left, along = along + major, aside += slope)
            plotter.fill(along + minor * static_cast<int>(aside >> precision));
    }

private:
    /// With this many bits, a slope that is rounded up puts no step of the longest line on another pixel.
    static constexpr int precision = 40;
    static constexpr Wide half = Wide{1} << (precision - 1);

    Point at(Wide step) const
    {
        return from_ + major_ * static_cast<int>(step) + minor_ * static_cast<int>((half + slope_ * step) >> precision);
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
    Wide slope_ = 0;
};

/// No two steps are on one pixel, so all even dashes can come before the odd ones.
void draw_dashes(Painter& painter, const Pen& pen, const DashPattern& dashes, const PixelLine& line, const Box& hull,
                 Steps visible, Wide distance)
{
    const auto first = dashes.at(visible.begin + distance);
    const auto draw_every_other = [&](DashPattern::Dash dash) {
        painter.use_odd_dash_source(dash.odd());
        painter.plot(hull, [&, line](auto plotter) {
            for (; dash.begin < visible.end + distance; dash = dashes.after(dashes.after(dash)))
                line.plot(plotter, visible & (Steps{dash.begin, dash.end} + -distance));
        });
    };
    if (pen.style == LineStyle::double_dash)
        draw_every_other(first.odd() ? first : dashes.after(first));
    draw_every_other(first.odd() ? dashes.after(first) : first);
}

} // namespace

int draw_thin_line(Painter& painter, const Pen& pen, const DashPattern& dashes, const Segment& segment, bool with_last,
                   Wide distance)
{
    const PixelLine line{segment.from, segment.to};
    Steps visible{0, line.length() + with_last};
    Box hull = hull_of(std::array{segment.from, segment.to});
    if (!painter.bounds().contains(hull) || line.is_upright_or_level()) {
        visible = visible & line.within(painter.bounds());
        if (!visible.empty())
            hull = line.hull(visible);
    }
    if (visible.empty())
        return line.length();

    if (pen.style != LineStyle::solid)
        draw_dashes(painter, pen, dashes, line, hull, visible, distance);
    else if (line.is_upright_or_level() && hull.width() > 4)
        painter.fill(hull);
    else
        painter.plot(hull, [&](auto plotter) { line.plot(plotter, visible); });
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
