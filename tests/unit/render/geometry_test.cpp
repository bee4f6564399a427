// Shapes against the protocol's definitions, evaluated a pixel at a time.
#include "os/int128.hpp"
#include "pictures.hpp"

#include <cmath>
#include <numbers>

namespace render {
namespace {

using Real = long double;
using Geometry = RandomShapes;

Real radians(int angle)
{
    return angle * std::numbers::pi_v<Real> / (180 * 64);
}

int winding_number(std::span<const Point> points, Point pixel)
{
    int winding = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Point from = points[i] - pixel;
        const Point to = points[(i + 1) % points.size()] - pixel;
        const long side = long{from.x} * to.y - long{from.y} * to.x;
        winding += (from.y <= 0 && to.y > 0 && side > 0) - (to.y <= 0 && from.y > 0 && side < 0);
    }
    return winding;
}

/// A pixel's place beside a line, in units of one over the line's length.
struct Frame {
    Frame(const Segment& line, Point pixel)
        : dx(line.to.x - line.from.x),
          dy(line.to.y - line.from.y),
          length{std::sqrt(dx * dx + dy * dy)},
          along{(pixel.x - line.from.x) * dx + (pixel.y - line.from.y) * dy},
          aside{(pixel.x - line.from.x) * dy - (pixel.y - line.from.y) * dx}
    {}

    bool in_rectangle(Real begin, Real end, Real radius) const
    {
        const Real end_along = end == length ? dx * dx + dy * dy : end * length;
        return on_positive_side(along - begin * length, dx, dy) && on_positive_side(end_along - along, -dx, -dy) &&
               on_positive_side(radius * length + aside, dy, -dx) && on_positive_side(radius * length - aside, -dy, dx);
    }

    Real dx;
    Real dy;
    Real length;
    Real along;
    Real aside;
};

bool in_ellipse(const Arc& arc, Point pixel)
{
    // On 32-bit ARM, a long double cannot hold these squares.
    using os::Int128;
    const Int128 u = Int128{2 * (pixel.x - arc.corner.x) - arc.size.width} * arc.size.height;
    const Int128 v = Int128{2 * (pixel.y - arc.corner.y) - arc.size.height} * arc.size.width;
    const Int128 area = Int128{arc.size.width} * arc.size.height;
    return on_positive_side(Real(area * area - u * u - v * v), Real(-u), Real(-v));
}

TEST_F(Geometry, PointsAreDrawnInTurn)
{
    const std::vector<Point> points{{0, 0}, {2, 1}, {1, 0}, {2, 1}, {3, 0}, {-32768, 32767}, {0, 1}};
    EXPECT_EQ(picture_of({0, 0, 3, 2}, [&](Painter& painter) { draw_points(painter, points); }),
              (Picture{"##.", "#.."}));
}

TEST_F(Geometry, PolygonsFollowBothFillRules)
{
    for (int round = 0; round < 200; ++round) {
        std::vector<Point> points(round % 50 == 0 ? 150 : between(1, 9));
        std::ranges::generate(points, [&] { return between(0, 5) ? near_window() : anywhere(); });
        const auto rule = static_cast<FillRule>(between(0, 1));
        ASSERT_TRUE(draws(
            window, [&](Painter& painter) { fill_polygon(painter, rule, points); },
            [&](Point pixel) {
                const int winding = winding_number(points, pixel);
                return (rule == FillRule::winding ? winding : winding % 2) != 0;
            }))
            << round;
    }
}

TEST_F(Geometry, ThinLinesTakeTheNearestPixelsAndCountDashesInThem)
{
    for (int round = 0; round < 400; ++round) {
        const Segment line = any_segment();
        const Pen pen = any_pen(0, static_cast<LineStyle>(between(0, 2)));
        const Point delta = line.to - line.from;
        const int length = std::max(std::abs(delta.x), std::abs(delta.y));
        ASSERT_TRUE(draws(
            window, [&](Painter& painter) { draw_segments(painter, pen, {&line, 1}); },
            [&](Point pixel) {
                const Point offset = pixel - line.from;
                const int step = std::max(std::abs(offset.x), std::abs(offset.y));
                const auto nearest = [&](int total) {
                    return static_cast<int>(std::lround(Real(total) * step / std::max(length, 1)));
                };
                return step < length + (pen.cap != CapStyle::not_last) &&
                       offset == Point{nearest(delta.x), nearest(delta.y)} &&
                       (pen.style == LineStyle::solid || even_dash(pen, step));
            }))
            << round;
    }
}

TEST_F(Geometry, WideLinesAreRectanglesWithCaps)
{
    for (int round = 0; round < 400; ++round) {
        const Segment line = any_segment();
        const Pen pen = any_pen(between(1, 20), LineStyle::solid);
        const Real radius = pen.width / 2.0L;
        const auto in_disc = [&](Point offset) {
            return on_positive_side(radius * radius - Real(offset.x) * offset.x - Real(offset.y) * offset.y, -offset.x,
                                    -offset.y);
        };
        ASSERT_TRUE(draws(
            window, [&](Painter& painter) { draw_segments(painter, pen, {&line, 1}); },
            [&](Point pixel) {
                const Frame frame{line, pixel};
                const Real projection = pen.cap == CapStyle::projecting ? radius : 0;
                return frame.in_rectangle(-projection, frame.length + projection, radius) ||
                       (pen.cap == CapStyle::round && (in_disc(pixel - line.from) || in_disc(pixel - line.to)));
            }))
            << round;
    }
}

TEST_F(Geometry, EachWideDashIsARectangleWithCaps)
{
    for (int round = 0; round < 100; ++round) {
        const Segment line = any_segment();
        const Pen pen = any_pen(between(1, 20), LineStyle::on_off_dash);
        const Real radius = pen.width / 2.0L;
        const auto oracle = [&](Point pixel) -> std::optional<bool> {
            // The distance from the dashes, in the measure that gives the cap its shape.
            const Frame frame{line, pixel};
            const Real along = frame.along / frame.length;
            const Real aside = std::abs(frame.aside / frame.length);
            Real gap = 100;
            for (long unit = std::max(0.0L, along - 12); unit < std::min(frame.length, along + 12); ++unit)
                if (even_dash(pen, unit))
                    gap = std::min(gap, std::max({0.0L, unit - along, along - std::min<Real>(unit + 1, frame.length)}));
            const Real distance = pen.cap == CapStyle::round ? std::hypot(gap, aside) : std::max(gap, aside);
            if (std::abs(distance - radius) < 1e-6 || std::abs(along - std::round(along)) < 1e-6 ||
                std::abs(along - frame.length) < 1e-6)
                return std::nullopt;
            return distance < radius && (gap == 0 || pen.cap >= CapStyle::round);
        };
        ASSERT_TRUE(draws(window, [&](Painter& painter) { draw_segments(painter, pen, {&line, 1}); }, oracle)) << round;
    }
}

TEST_F(Geometry, MitersGiveWayToBevelsBelowElevenDegrees)
{
    const auto tip_is_drawn = [](int rise) {
        const std::vector<Point> points{{-1000, 0}, {0, 0}, {-1000, rise}};
        return picture_of({20, -3, 21, -2}, [&](Painter& painter) { draw_polyline(painter, {.width = 8}, points); }) ==
               Picture{"#"};
    };
    EXPECT_TRUE(tip_is_drawn(195));
    EXPECT_FALSE(tip_is_drawn(194));
}

TEST_F(Geometry, RectanglesAreFivePointPolylines)
{
    for (int round = 0; round < 200; ++round) {
        const Pen pen = any_pen(between(0, 9), LineStyle::solid);
        const Box box = Box::at({between(-3, 9), between(-3, 9)}, {between(pen.width, 12), between(0, 12)});
        const std::vector<Point> points{
            box.corner(), {box.x2, box.y1}, {box.x2, box.y2}, {box.x1, box.y2}, box.corner()};
        ASSERT_EQ(picture_of(window, [&](Painter& painter) { draw_rectangles(painter, pen, {&box, 1}); }),
                  picture_of(window, [&](Painter& painter) { draw_polyline(painter, pen, points); }));
    }
}

TEST_F(Geometry, FilledEllipsesAreExactAtAnySize)
{
    for (int round = 0; round < 200; ++round) {
        const int largest = round % 2 ? 30 : 65535;
        const Arc arc{{-5, -7}, {between(1, largest), between(1, largest)}, 0, full_turn};
        const Real angle = radians(between(0, full_turn));
        const Box edge = window + Point{static_cast<int>(arc.size.width * (1 + std::cos(angle)) / 2) - 20,
                                        static_cast<int>(arc.size.height * (1 + std::sin(angle)) / 2) - 20};
        ASSERT_TRUE(draws(
            edge, [&](Painter& painter) { fill_arcs(painter, ArcMode::chord, {&arc, 1}); },
            [&](Point pixel) { return in_ellipse(arc, pixel); }))
            << round;
    }
}

TEST_F(Geometry, SlicesAndChordsEndAtSkewedAngles)
{
    for (int round = 0; round < 300; ++round) {
        const Arc arc = any_arc();
        const auto mode = static_cast<ArcMode>(round % 2);
        const Real half = std::abs(radians(arc.extent)) / 2;
        const Real middle = radians(arc.start) + radians(arc.extent) / 2;
        const auto oracle = [&](Point pixel) -> std::optional<bool> {
            const Real x = 2.0L * (pixel.x - arc.corner.x) / arc.size.width - 1;
            const Real y = 1 - 2.0L * (pixel.y - arc.corner.y) / arc.size.height;
            const Real margin = x * std::cos(middle) + y * std::sin(middle) -
                                std::cos(half) * (mode == ArcMode::chord ? 1 : std::hypot(x, y));
            const bool just_above_centre = 2 * (pixel.y - arc.corner.y) + 1 == arc.size.height;
            if (std::abs(margin) < 1e-3 || (mode == ArcMode::pie_slice && just_above_centre))
                return std::nullopt;
            return margin > 0 && in_ellipse(arc, pixel);
        };
        ASSERT_TRUE(draws(window, [&](Painter& painter) { fill_arcs(painter, mode, {&arc, 1}); }, oracle)) << round;
    }
}

/// Whether a normal of the arc passes through the pixel within `radius`; unknown if that is a close call.
std::optional<bool> near_a_normal(const Arc& arc, double radius, std::span<const std::pair<double, double>> units,
                                  Point pixel)
{
    const double a = arc.size.width / 2.0;
    const double b = arc.size.height / 2.0;
    double nearest = 1000;
    double previous = 0;
    for (const auto& unit : units) {
        const double x = pixel.x - arc.corner.x - a - a * unit.first;
        const double y = arc.corner.y + b - pixel.y - b * unit.second;
        const double ahead = y * b * unit.first - x * a * unit.second;
        if (std::abs(ahead) < 1e-6)
            return std::nullopt;
        if (ahead * previous < 0)
            nearest = std::min(nearest, std::sqrt(x * x + y * y));
        previous = ahead;
    }
    return std::abs(nearest - radius) < 0.05 ? std::nullopt : std::optional{nearest < radius};
}

TEST_F(Geometry, WideArcsAreWhatTheirNormalsSweep)
{
    for (int round = 0; round < 40; ++round) {
        Arc arc = any_arc();
        arc.extent = between(-full_turn + 1, full_turn - 1);
        const Pen pen{.width = between(1, 24)};
        std::vector<std::pair<double, double>> units;
        for (int i = 0; i <= 1000; ++i) {
            const Real angle = radians(arc.start) + radians(arc.extent) * i / 1000;
            units.emplace_back(std::cos(angle), std::sin(angle));
        }
        ASSERT_TRUE(draws(
            window, [&](Painter& painter) { draw_arcs(painter, pen, {&arc, 1}); },
            [&](Point pixel) { return near_a_normal(arc, pen.width / 2.0, units, pixel); }))
            << round;
    }
}

TEST_F(Geometry, FlatArcsAreDashedLikeLines)
{
    for (int round = 0; round < 200; ++round) {
        const int length = round % 4 ? between(1, 30) : between(1, 32000);
        const bool level = between(0, 1);
        const Point end{24, 24};
        const Size size = level ? Size{length, 0} : Size{0, length};
        const Segment line{end - Point{size.width, size.height}, end};
        const Arc arc{line.from, size, level ? full_turn / 2 : full_turn / 4,
                      between(0, 1) ? full_turn / 2 : -full_turn / 2};
        Pen pen = any_pen(between(1, 9), static_cast<LineStyle>(between(0, 2)));
        pen.cap = CapStyle::butt;
        ASSERT_EQ(picture_of(window, [&](Painter& painter) { draw_arcs(painter, pen, {&arc, 1}); }),
                  picture_of(window, [&](Painter& painter) { draw_segments(painter, pen, {&line, 1}); }))
            << round;
    }
}

TEST_F(Geometry, AnArcWithoutSizeProjectsToASquare)
{
    const Arc arc{{2, 2}, {}, full_turn / 2, full_turn / 2};
    const Pen pen{.width = 3, .cap = CapStyle::projecting};
    EXPECT_EQ(picture_of({0, 0, 5, 5}, [&](Painter& painter) { draw_arcs(painter, pen, {&arc, 1}); }),
              (Picture{".....", ".###.", ".###.", ".###.", "....."}));
}

TEST_F(Geometry, WideCirclesAreExactRings)
{
    for (int round = 0; round < 200; ++round) {
        const int half_width = between(1, 6);
        const int diameter = round % 4 ? between(13, 26) : between(13, 65000);
        const Point corner{8 - diameter / 10, 8 - diameter / 5};
        const auto circle = [&](int margin) {
            return Arc{corner - Point{margin, margin}, {diameter + 2 * margin, diameter + 2 * margin}, 0, full_turn};
        };
        const Arc arc = circle(0);

        ASSERT_TRUE(draws(
            window, [&](Painter& painter) { draw_arcs(painter, {2 * half_width}, {&arc, 1}); },
            [&](Point pixel) {
                return in_ellipse(circle(half_width), pixel) && !in_ellipse(circle(-half_width), pixel);
            }))
            << round;
    }
}

} // namespace
} // namespace render
