#include "render/software/shape/thin_line.hpp"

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

    Box bounding_box(Steps steps) const { return Box::at(at(steps.begin), {1, 1}).including(at(steps.end - 1)); }

    void plot(auto plotter, Steps steps) const
    {
        // Local copies cannot be changed by stores of pixels, and so stay in registers.
        const auto major = plotter.step(major_);
        const auto minor = plotter.step(minor_);
        const Wide slope = slope_;
        auto along = plotter.place(from_) + major * static_cast<int>(steps.begin);
        Wide aside = half + slope * steps.begin;
#pragma GCC unroll 4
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

/// Up to this length, finding the slope costs more than it saves.
constexpr int short_length = 12;
/// Up to this length, a level line is not worth filling as a box.
constexpr int short_row = 4;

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
        error += 2 * rise;
        if (error >= 0) {
            place = place + minor;
            error -= 2 * length;
        }
    }
}

/// For a level line of at least four pixels.
void plot_row(auto plotter, BoxBatch& rows, const Box& row)
{
    // Where pixels may be written twice, four stores that overlap make any row up to this length.
    constexpr int longest_stored = 16;
    if constexpr (requires { plotter.fill_four(0); }) {
        if (row.width() <= longest_stored) {
            const auto first = plotter.place(row.corner());
#pragma GCC unroll 4
            for (int x = 0; x < longest_stored; x += 4)
                plotter.fill_four(first + plotter.step({std::min(x, row.width() - 4), 0}));
            return;
        }
    }
    rows.add_at_once(row);
}

/// The lines of a path.
struct Joined {
    static constexpr bool is_path = true;
    std::span<const Point> points;

    std::size_t size() const { return points.size() - 1; }
    Segment operator[](std::size_t index) const { return {points[index], points[index + 1]}; }
    Joined part(std::size_t first, std::size_t count) const { return {points.subspan(first, count + 1)}; }
    Box bounding_box() const { return bounding_box_of(points); }
};

struct Apart {
    static constexpr bool is_path = false;
    std::span<const Segment> segments;

    std::size_t size() const { return segments.size(); }
    Segment operator[](std::size_t index) const { return segments[index]; }
    Apart part(std::size_t first, std::size_t count) const { return {segments.subspan(first, count)}; }
    Box bounding_box() const
    {
        static_assert(sizeof(Segment) == 2 * sizeof(Point));
        return bounding_box_of({reinterpret_cast<const Point*>(segments.data()), 2 * segments.size()});
    }
};

/// A function of its own, to have the registers to itself.
template <bool WithLast>
[[gnu::noinline, gnu::flatten]] void plot_solid(auto plotter, BoxBatch& rows, auto lines)
{
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const auto [from, to] = lines[i];
        const Point delta = to - from;
        const int length = std::max(std::abs(delta.x), std::abs(delta.y));
        if (length + WithLast == 1)
            plotter.fill(plotter.place(from));
        else if (length <= (delta.y == 0 ? short_row : short_length))
            plot_short(plotter, from, delta, WithLast);
        else if (delta.y == 0)
            plot_row(plotter, rows,
                     delta.x > 0 ? Box{from.x, to.y, to.x + WithLast, to.y + 1}
                                 : Box{to.x + 1 - WithLast, to.y, from.x + 1, to.y + 1});
        else
            PixelLine{from, to}.plot(plotter, {0, length + WithLast});
    }
}

/// In a path, the dashes go on from line to line. Returns how far they have come.
template <class Lines>
[[gnu::flatten]] Wide draw_lines(Painter& painter, const Pen& pen, const ThinDashes& dashes, Lines all, bool with_last)
{
    constexpr std::size_t lines_at_once = 128;
    BoxBatch rows{painter};
    Wide distance = 0;
    // Most lines are far from the clip's edges, and so short that checking each would cost more than drawing it.
    for (std::size_t first = 0; first < all.size(); first += lines_at_once) {
        const Lines lines = all.part(first, std::min(lines_at_once, all.size() - first));
        const Box bounding_box = lines.bounding_box();
        if (!painter.plots_directly(bounding_box)) {
            for (std::size_t i = 0; i < lines.size(); ++i)
                distance += Lines::is_path * draw_thin_line(painter, pen, dashes, lines[i], with_last, distance);
            continue;
        }
        painter.plot_visible(bounding_box, [&](auto plotter) {
            if (pen.style == LineStyle::solid)
                return with_last ? plot_solid<true>(plotter, rows, lines) : plot_solid<false>(plotter, rows, lines);
            for (std::size_t i = 0; i < lines.size(); ++i) {
                const PixelLine line{lines[i].from, lines[i].to};
                line.plot(plotter, {0, line.length() + with_last}, dashes, distance);
                distance += Lines::is_path * line.length();
            }
        });
        rows.flush();
        painter.pace();
    }
    return distance;
}

} // namespace

[[gnu::noinline]] int draw_thin_line(Painter& painter, const Pen& pen, const ThinDashes& dashes, const Segment& segment,
                                     bool with_last, Wide distance)
{
    const PixelLine line{segment.from, segment.to};
    const Steps all{0, line.length() + with_last};
    const Box bounding_box = Box::at(segment.from, {1, 1}).including(segment.to);
    painter.for_each_visible(bounding_box, [&](const Box& part) {
        const Steps steps = part == bounding_box ? all : all & line.within(part);
        if (steps.empty())
            return;
        const Box box = line.bounding_box(steps);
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
    draw_lines(painter, pen, ThinDashes{pen}, Apart{segments}, pen.cap != CapStyle::not_last);
}

void draw_thin_path(Painter& painter, const Pen& pen, const ThinDashes& dashes, std::span<const Point> points)
{
    if (points.size() < 2)
        return;
    // A closed path has drawn its last pixel as its first. A dashed one draws it again, as on Xvfb.
    const bool has_last = pen.style == LineStyle::solid && points.front() == points.back();
    const Wide distance = draw_lines(painter, pen, dashes, Joined{points}, false);
    if (pen.cap != CapStyle::not_last && !has_last)
        draw_thin_line(painter, pen, dashes, {points.back(), points.back()}, true, distance);
}

} // namespace render::shape
