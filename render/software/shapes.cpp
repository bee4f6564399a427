#include "render/software/shapes.hpp"

#include "render/software/shape/ellipse.hpp"
#include "render/software/shape/thin_line.hpp"
#include "render/software/shape/wide_line.hpp"

#include <array>

namespace render {
namespace {

using namespace shape;

/// What a solid pen draws for a level or upright line is a dot, stretched from its middle.
class Dot {
public:
    /// A larger round one has more rows than are worth having at hand.
    static constexpr int widest = 256;

    explicit Dot(const Pen& pen) : is_butt_{pen.cap <= CapStyle::butt}
    {
        const Box square = Box::at(Point{-pen.width / 2, -pen.width / 2}, {pen.width, pen.width});
        for (int y = square.y1; y < square.y2 && pen.cap == CapStyle::round; ++y) {
            const Run row = Ellipse{{}, square.size()}.row(y);
            append_merging(boxes_, {row.x1, y, row.x2, y + 1});
        }
        if (pen.cap != CapStyle::round)
            boxes_ = {square};
    }

    void stretch(BoxBatch& batch, const Segment& line) const
    {
        const auto [x1, x2] = std::minmax(line.from.x, line.to.x);
        const auto [y1, y2] = std::minmax(line.from.y, line.to.y);
        for (Box box : boxes_) {
            box = {box.x1 + x1, box.y1 + (box.y1 > 0 ? y2 : y1), box.x2 + x2, box.y2 + (box.y2 > 0 ? y2 : y1)};
            if (is_butt_)
                box = x1 == x2 ? Box{box.x1, y1, box.x2, y2} : Box{x1, box.y1, x2, box.y2};
            batch.add(box);
        }
    }

private:
    bool is_butt_;
    std::vector<Box> boxes_;
};

/// A solid rectangle with square corners is four boxes.
void draw_frame(BoxBatch& batch, int width, const Box& rectangle)
{
    const Box inner =
        Box{rectangle.x1 + width, rectangle.y1 + width, rectangle.x2, rectangle.y2} - Point{width / 2, width / 2};
    const Box outer = inner.grown(width);
    // Upright sides that overlap by up to half are drawn over each other, as on Xvfb.
    if (inner.height() <= 0 || rectangle.width() < width / 2)
        return batch.add(outer);
    batch.add({outer.x1, outer.y1, outer.x2, inner.y1});
    batch.add({outer.x1, inner.y1, inner.x1, inner.y2});
    batch.add({inner.x2, inner.y1, outer.x2, inner.y2});
    batch.add({outer.x1, inner.y2, outer.x2, outer.y2});
}

} // namespace

void draw_points(Painter& painter, std::span<const Point> points)
{
    const Box bounding_box = bounding_box_of(points);
    const Box box = bounding_box & painter.bounds();
    const bool is_all_within = box == bounding_box;
    painter.plot(box, [=](auto plotter) {
        if (is_all_within) {
#pragma GCC unroll 4
            for (const Point point : points)
                plotter.fill(plotter.place(point));
        } else {
            for (const Point point : points)
                if (box.contains(point))
                    plotter.fill(plotter.place(point));
        }
    });
}

void draw_polyline(Painter& painter, const Pen& pen, std::span<const Point> points)
{
    if (pen.width == 0)
        draw_thin_path(painter, pen, ThinDashes{pen}, points);
    else
        draw_wide_path(painter, pen, DashPattern{pen}, points);
}

void draw_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments)
{
    if (pen.width == 0)
        return draw_thin_segments(painter, pen, segments);

    const DashPattern dashes{pen};
    const bool has_dot = pen.style == LineStyle::solid && (pen.cap != CapStyle::round || pen.width <= Dot::widest);
    std::optional<Dot> dot;
    BoxBatch batch{painter};
    for (const Segment& segment : segments) {
        if (has_dot && (segment.from.x == segment.to.x) != (segment.from.y == segment.to.y))
            (dot ? *dot : dot.emplace(pen)).stretch(batch, segment);
        else
            draw_wide_path(painter, pen, dashes, std::array{segment.from, segment.to});
    }
    batch.flush();
}

void draw_rectangles(Painter& painter, const Pen& pen, std::span<const Box> rectangles)
{
    const bool has_frames = pen.style == LineStyle::solid && (pen.width == 0 || pen.join == JoinStyle::miter);
    const ThinDashes dashes{pen};
    BoxBatch batch{painter};
    for (const Box& rectangle : rectangles) {
        const auto [x1, y1, x2, y2] = rectangle;
        // Xvfb also gives corners to a rectangle without width, if the line width is one.
        if (has_frames && y1 != y2 && (x1 != x2 || pen.width == 1)) {
            draw_frame(batch, std::max(pen.width, 1), rectangle);
            continue;
        }
        const std::array<Point, 5> path{{{x1, y1}, {x2, y1}, {x2, y2}, {x1, y2}, {x1, y1}}};
        if (pen.width == 0)
            draw_thin_path(painter, pen, dashes, path);
        else
            draw_wide_path(painter, pen, dashes.pattern(), path);
    }
    batch.flush();
}

} // namespace render
