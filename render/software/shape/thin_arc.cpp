#include "render/software/shape/thin_arc.hpp"

#include "render/software/shape/ellipse.hpp"
#include "render/software/shape/quarter_outline.hpp"
#include "render/software/shape/thin_line.hpp"
#include "render/software/shape/wide_arc.hpp"

namespace render::shape {
namespace {

/// The column at which an arc ends, as a doubled distance from the centre. This and end_row() round as Xvfb does.
int end_column(int width, Position unit)
{
    return std::max(0, 2 * static_cast<int>(std::abs(unit.x) * (width + 1) / 2) - width % 2);
}

int end_row(int height, Position unit)
{
    return 2 * static_cast<int>(std::abs(unit.y) * height / 2) + height % 2;
}

Point on_canvas(const Ellipse& ellipse, Point sign, Point pixel)
{
    return {(ellipse.doubled_centre.x + sign.x * pixel.x) >> 1, (ellipse.doubled_centre.y + sign.y * pixel.y) >> 1};
}

/// The pixel of a quadrant that is nearest to the centre.
Point middle_of(const Ellipse& ellipse, int quadrant)
{
    return on_canvas(ellipse, quadrant_signs(quadrant), {ellipse.size.width % 2, ellipse.size.height % 2});
}

/// The common case of a whole, solid, unclipped ellipse.
void draw_mirrored(Painter& painter, const Arc& arc, const QuarterOutline& outline)
{
    const Ellipse ellipse = Ellipse::of(arc);
    const int width = arc.size.width;
    painter.plot(ellipse.bounding_box(), [&](auto plotter) {
        const auto middle = [&](int quadrant) { return plotter.place(middle_of(ellipse, quadrant)); };
        // A pixel on an axis is its own mirror image.
        const auto fill = [plotter, middles = std::array{middle(0), middle(1), middle(2), middle(3)}](
                              Point pixel, bool is_off_upright, bool is_off_level) {
            const auto across = plotter.step({pixel.x >> 1, 0});
            const auto down = plotter.step({0, pixel.y >> 1});
            if (is_off_level) {
                plotter.fill(middles[1] - (across + down));
                plotter.fill(middles[3] + (across + down));
            }
            if (is_off_upright) {
                plotter.fill(middles[0] + (across - down));
                plotter.fill(middles[2] - (across - down));
            }
        };
        const auto above = outline.pixels().first(outline.count_above_axis());
        fill(above.front(), width % 2 != 0, true);
        // From both ends: the steep part waits for memory, and the flat part is drawn meanwhile.
        for (std::size_t flat = 1, steep = above.size() - 1; flat <= steep; ++flat, --steep) {
            fill(above[flat], true, true);
            if (flat != steep)
                fill(above[steep], true, true);
        }
        for (const Point pixel : outline.pixels().subspan(above.size()))
            fill(pixel, true, false);
    });
}

/// The pixels of an ellipse's outline. Their places count anticlockwise from three o'clock, and on through a second
/// turn. A pixel on an axis belongs to the quadrant that starts there.
class Ring {
public:
    Ring(const Ellipse& ellipse, Outlines& outlines)
        : ellipse_{ellipse},
          outlines_{outlines},
          outline_{outlines.of(ellipse.size)},
          first_off_axis_{1 - ellipse.size.width % 2}
    {}

    Steps places_of(Sweep sweep) const
    {
        const Wide begin = places_at(sweep.begin).begin;
        const Wide end = begin + start_of(4);
        return {begin, sweep.whole() ? end : std::min(places_at(sweep.end).end, end)};
    }

    /// Calls `visit(quadrant, places)` for those parts of `wanted` that are in `box`.
    template <class Visitor>
    void for_each_within(const Box& box, Steps wanted, Visitor&& visit) const
    {
        for (int quadrant = 0; start_of(quadrant) < wanted.end; ++quadrant) {
            Steps places = wanted & Steps{start_of(quadrant), start_of(quadrant + 1)};
            if (!places.empty() && !box.contains(ellipse_.bounding_box()))
                places = places & to_places(quadrant, indices_within(quadrant, box));
            if (!places.empty())
                visit(quadrant, places);
        }
    }

    /// Gives a function that fills the pixel at a place of the quadrant.
    auto filler_for(auto any_plotter, int quadrant) const
    {
        const int way = quadrant % 2 ? 1 : -1;
        const auto at_zero = static_cast<int>(to_indices(quadrant, {0, 1}).begin);
        const Point sign = quadrant_signs(quadrant);
        const auto middle = any_plotter.place(middle_of(ellipse_, quadrant));
        const auto across = any_plotter.step({sign.x, 0});
        const auto down = any_plotter.step({0, sign.y});
        return [=, pixels = outline_.pixels()](auto plotter, int place) {
            const Point pixel = pixels[at_zero + way * place];
            plotter.fill(middle + across * (pixel.x >> 1) + down * (pixel.y >> 1));
        };
    }

private:
    Wide start_of(int quadrant) const
    {
        return (quadrant + 1) / 2 * (outline_.count() - first_off_axis_) + quadrant / 2 * outline_.count_above_axis();
    }

    // Even quadrants run through the outline backwards.
    Steps to_places(int quadrant, Steps indices) const
    {
        return quadrant % 2 ? indices + start_of(quadrant) : indices.reversed() + start_of(quadrant) + outline_.count();
    }
    Steps to_indices(int quadrant, Steps places) const
    {
        const Steps own = places + -start_of(quadrant);
        return quadrant % 2 ? own : own.reversed() + outline_.count();
    }

    /// Where an arc that starts at an angle begins, and where one that stops there ends.
    Steps places_at(int angle) const
    {
        const int quadrant = angle / quarter_turn;
        const int octant = angle / (quarter_turn / 2) % 4;
        const Position unit = outlines_.unit_at(angle);
        const int row = end_row(ellipse_.size.height, unit);
        const int column = end_column(ellipse_.size.width, unit);
        const int index = octant == 0 || octant == 3 ? outline_.first([&](Point pixel) { return pixel.y <= row; })
                                                     : outline_.first([&](Point pixel) { return pixel.x >= column; });
        const bool between_pixels = octant != 0 && octant != 3 && column == 0 && ellipse_.size.width % 2 != 0;
        const Steps places = to_places(quadrant, {index, index + !between_pixels});
        return {std::min(places.begin, start_of(quadrant + 1)), std::min(places.end, start_of(quadrant + 1))};
    }

    Steps indices_within(int quadrant, const Box& box) const
    {
        const Point sign = quadrant_signs(quadrant);
        const auto first_past = [&](int Point::* axis, int way, int limit) -> Wide {
            return outline_.first(
                [&](Point pixel) { return (on_canvas(ellipse_, sign, pixel).*axis >= limit) == (way > 0); });
        };
        const auto between = [&](int Point::* axis, int way, int low, int high) {
            return Steps{first_past(axis, way, way > 0 ? low : high), first_past(axis, way, way > 0 ? high : low)};
        };
        return between(&Point::x, sign.x, box.x1, box.x2) & between(&Point::y, -sign.y, box.y1, box.y2);
    }

    Ellipse ellipse_;
    Outlines& outlines_;
    const QuarterOutline& outline_;
    int first_off_axis_;
};

/// Returns how many pixels long the arc is.
[[gnu::flatten]] Wide draw_curved(Painter& painter, const Pen& pen, const ThinDashes& dashes, const Arc& arc,
                                  Outlines& outlines, Wide distance)
{
    const Ring ring{Ellipse::of(arc), outlines};
    const bool clockwise = arc.extent < 0;
    Steps all = ring.places_of(Sweep::of(arc));
    if (distance > 0) // The first pixel was the last of the arc before.
        all = all & (all + (clockwise ? -1 : 1));

    // From places to distances along the path.
    const Wide shift = distance + (clockwise ? all.end : -all.begin);
    painter.plot(Ellipse::of(arc).bounding_box() & painter.bounds(), [&](auto plotter) {
        ring.for_each_within(painter.bounds(), all, [&, plotter](int quadrant, Steps places) {
            const auto fill = ring.filler_for(plotter, quadrant);
            if (pen.style == LineStyle::solid)
                for (; !places.empty(); ++places.begin)
                    fill(plotter, static_cast<int>(places.begin));
            else if (clockwise)
                dashes.plot(plotter, places.reversed(), shift, [fill](auto dash, int step) { fill(dash, -1 - step); });
            else
                dashes.plot(plotter, places, shift, fill);
        });
    });
    return std::max<Wide>(0, all.end - all.begin);
}

/// An arc without width or without height is the line between its furthest points.
Segment as_line(const Arc& arc)
{
    const Ellipse ellipse = Ellipse::of(arc);
    const Sweep sweep = Sweep::of(arc);
    Box reached;
    const auto reach = [&](int angle) {
        const Position unit = on_unit_circle(angle);
        const int quadrant = angle / quarter_turn;
        const int x = end_column(arc.size.width, unit) * (unit.x < 0 ? -1 : 1);
        const int y = end_row(arc.size.height, unit) * (quadrant & 2 ? 1 : -1);
        reached = reached.bounding_box(Box::at(on_canvas(ellipse, {1, 1}, {x, y}), {1, 1}));
    };
    for (int angle = sweep.begin; angle < sweep.end; angle = (angle / quarter_turn + 1) * quarter_turn)
        reach(angle);
    reach(sweep.end);
    return {reached.corner(), {reached.x2 - 1, reached.y2 - 1}};
}

/// Xvfb draws such thin arcs as it does those of width one.
bool is_large_ellipse(Size size)
{
    return size.width != size.height && std::max(size.width, size.height) > 800;
}

Pen with_width_one(Pen pen)
{
    pen.width = 1;
    return pen;
}

} // namespace

void draw_thin_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs, Outlines& outlines)
{
    const ThinDashes dashes{pen};
    const bool dashed = pen.style != LineStyle::solid;
    Wide distance = 0;

    for (std::size_t i = 0; i < arcs.size(); ++i) {
        const Arc& arc = arcs[i];
        painter.pace(256 + 4 * (arc.size.width + arc.size.height));
        if (!dashed || i == 0 || !continues(arcs[i - 1], arc))
            distance = 0;
        if (arc.size == Size{} || (!dashed && !Ellipse::of(arc).bounding_box().overlaps(painter.bounds())))
            continue;
        if (is_large_ellipse(arc.size))
            draw_wide_arcs(painter, with_width_one(pen), {&arc, 1});
        else if (arc.size.width == 0 || arc.size.height == 0)
            distance += draw_thin_line(painter, pen, dashes, as_line(arc), true, distance);
        else if (!dashed && Sweep::of(arc).whole() && painter.bounds().contains(Ellipse::of(arc).bounding_box()))
            draw_mirrored(painter, arc, outlines.of(arc.size));
        else
            distance += draw_curved(painter, pen, dashes, arc, outlines, distance);
    }
}

} // namespace render::shape
