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

    Box hull(Steps steps) const { return Box::at(at(steps.begin), {1, 1}).including(at(steps.end - 1)); }

    void plot(auto plotter, Steps steps) const
    {
        // Local copies cannot be changed by stores of pixels, and so stay in registers.
        const auto major = plotter.step(major_);
        const auto minor = plotter.step(minor_);
        const Wide slope = slope_;
        auto along = plotter.place(from_) + major * static_cast<int>(steps.begin);
        Wide aside = half + slope * steps.begin;
        for (Wide left = steps.end - steps.begin; left > 0; --left, along = along + major, aside += slope)
            plotter.fill(along + minor * static_cast<int>(aside >> precision));
    }

    void plot(auto plotter, Steps steps, const ThinDashes& dashes, Wide distance) const
    {
        dashes.plot(plotter, steps, distance,
                    [start = plotter.place(from_), major = plotter.step(major_), minor = plotter.step(minor_),
                     slope = slope_](auto pen, int step) {
                        pen.fill(start + major * step + minor * static_cast<int>((half + slope * step) >> precision));
                    });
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

/// A level line longer than this is quicker to fill as a box.
constexpr int longest_plotted_row = 8;

/// Draws `count` lines. In a path, the dashes go on from line to line, and only the last line has a last pixel.
template <bool IsPath>
[[gnu::flatten]] void draw_lines(Painter& painter, const Pen& pen, const ThinDashes& dashes, std::size_t count,
                                 bool with_last, auto segment_at)
{
    constexpr std::size_t lines_at_once = 128;
    const auto has_last = [=](std::size_t i) { return with_last && (!IsPath || i + 1 == count); };
    BoxBatch rows{painter};
    Wide distance = 0;

    // Most lines are far from the clip's edges, and so short that checking each would cost more than drawing it.
    for (std::size_t first = 0; first < count; first += lines_at_once) {
        const std::size_t end = std::min(count, first + lines_at_once);
        Box hull = Box::at(segment_at(first).from, {1, 1});
        for (std::size_t i = first; i < end; ++i)
            hull = IsPath ? hull.including(segment_at(i).to)
                          : hull.including(segment_at(i).from).including(segment_at(i).to);

        if (!painter.plots_directly(hull)) {
            for (std::size_t i = first; i < end; ++i)
                distance += IsPath * draw_thin_line(painter, pen, dashes, segment_at(i), has_last(i), distance);
            continue;
        }
        painter.plot_visible(hull, [&, first, end, is_solid = pen.style == LineStyle::solid](auto plotter) {
            for (std::size_t i = first; i < end; ++i) {
                const auto [from, to] = segment_at(i);
                const PixelLine line{from, to};
                const Steps steps{0, line.length() + has_last(i)};
                if (!is_solid) {
                    line.plot(plotter, steps, dashes, distance);
                    distance += IsPath * line.length();
                } else if (from.y == to.y && steps.end > longest_plotted_row) {
                    rows.add_at_once(std::array{line.hull(steps)});
                } else {
                    line.plot(plotter, steps);
                }
            }
        });
        rows.flush();
        painter.pace();
    }
}

} // namespace

[[gnu::noinline]] int draw_thin_line(Painter& painter, const Pen& pen, const ThinDashes& dashes, const Segment& segment,
                                     bool with_last, Wide distance)
{
    const PixelLine line{segment.from, segment.to};
    const Steps all{0, line.length() + with_last};
    const Box hull = Box::at(segment.from, {1, 1}).including(segment.to);
    painter.for_each_visible(hull, [&](const Box& part) {
        const Steps steps = part == hull ? all : all & line.within(part);
        if (steps.empty())
            return;
        const Box box = line.hull(steps);
        if (pen.style != LineStyle::solid)
            painter.plot_visible(box, [&](auto plotter) { line.plot(plotter, steps, dashes, distance); });
        else if (line.is_upright_or_level())
            painter.fill_at_once({&box, 1});
        else
            painter.plot_visible(box, [&](auto plotter) { line.plot(plotter, steps); });
    });
    painter.pace(256 + 4 * std::ssize(painter.clip().boxes()));
    return line.length();
}

void draw_thin_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments)
{
    draw_lines<false>(painter, pen, ThinDashes{pen}, segments.size(), pen.cap != CapStyle::not_last,
                      [segments](std::size_t i) { return segments[i]; });
}

void draw_thin_path(Painter& painter, const Pen& pen, const ThinDashes& dashes, std::span<const Point> points)
{
    if (points.empty())
        return;
    // A closed path has drawn its last pixel as its first. A dashed one draws it again, as on Xvfb.
    const bool has_last = pen.style == LineStyle::solid && points.front() == points.back();
    draw_lines<true>(painter, pen, dashes, points.size() - 1, pen.cap != CapStyle::not_last && !has_last,
                     [points](std::size_t i) { return Segment{points[i], points[i + 1]}; });
}

} // namespace render::shape
