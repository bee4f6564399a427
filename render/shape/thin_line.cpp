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

/// Up to this length, finding the slope costs more than it saves; and a level line is not worth filling as a box.
constexpr int short_length = 12;

/// The pixels of a whole PixelLine.
void plot_short(auto plotter, Point from, Point delta, bool with_last)
{
    auto major = plotter.step({delta.x < 0 ? -1 : 1, 0});
    auto minor = plotter.step({0, delta.y < 0 ? -1 : 1});
    int length = std::abs(delta.x);
    int rise = std::abs(delta.y);
    if (rise >= length) {
        std::swap(major, minor);
        std::swap(length, rise);
    }
    auto place = plotter.place(from);
    for (int left = length + with_last, error = -length; left > 0; --left) {
        plotter.fill(place);
        place = place + major;
        if ((error += 2 * rise) >= 0) {
            place = place + minor;
            error -= 2 * length;
        }
    }
}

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
                const Point delta = to - from;
                const int length = std::max(std::abs(delta.x), std::abs(delta.y));
                const int last = has_last(i);
                if (!is_solid) {
                    PixelLine{from, to}.plot(plotter, {0, length + last}, dashes, distance);
                    distance += IsPath * length;
                } else if (length <= short_length) {
                    plot_short(plotter, from, delta, last);
                } else if (delta.y == 0) {
                    rows.add_at_once(delta.x > 0 ? Box{from.x, to.y, to.x + last, to.y + 1}
                                                 : Box{to.x + 1 - last, to.y, from.x + 1, to.y + 1});
                } else {
                    PixelLine{from, to}.plot(plotter, {0, length + last});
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
