#include "render/software/shape/band.hpp"

#include <optional>

namespace render::shape {
namespace {

// A pixel on the boundary is decided by the point a little to its right, and far less below it.
constexpr double nudge_right = 1e-7;
constexpr double nudge_down = 1e-10;

struct Interval {
    double low;
    double high;
};

/// The normals of the quarter ellipse with x, y >= 0. Each is named by the sine of its angle.
struct Normals {
    double a;
    double b;

    static double cosine(double sine) { return std::sqrt((1 - sine) * (1 + sine)); }
    double speed(double sine) const { return std::sqrt(b * b + (a * a - b * b) * sine * sine); }

    /// The point `offset` outwards along a normal.
    Position at(double sine, double offset) const
    {
        if (a == b)
            return Position{cosine(sine), sine} * (a + offset);
        const double scale = offset / speed(sine);
        return {cosine(sine) * (a + b * scale), sine * (b + a * scale)};
    }

    /// A normal as a line without end.
    struct Line {
        double x_on_axis;
        double slope;

        double x_on_row(double y) const { return x_on_axis + slope * y; }
    };
    Line line(double sine) const
    {
        const double scale = cosine(sine) / a;
        return {scale * (a * a - b * b), scale * b / sine};
    }

    /// The normal within `sines`, if any, that touches the evolute on row `y`: there x_on_row() turns back.
    std::optional<double> turning_on_row(double y, Interval sines) const
    {
        const auto evolute = [&](double sine) { return sine * sine * sine * (b * b - a * a) - y * b; };
        if (evolute(sines.low) * evolute(sines.high) >= 0)
            return std::nullopt;
        return std::cbrt(y * b / (b * b - a * a));
    }

    /// The normal at which the radius of curvature is `radius`: there the inner outline turns back.
    double cusp(double radius) const
    {
        const double squared = a == b ? 0 : (std::pow(radius * a * b, 2.0 / 3) - b * b) / (a * a - b * b);
        return std::sqrt(std::max(squared, 0.0));
    }

    /// The normal between `below` and `above` whose point at `offset` is on row `y`, by Newton's method.
    double reaching(double y, double offset, double below, double above, double guess) const
    {
        if (a == b)
            return std::clamp(y / (b + offset), 0.0, 1.0);
        double sine = std::clamp(guess, std::min(below, above), std::max(below, above));
        for (int round = 0; round < 64; ++round) {
            const double inverse = 1 / speed(sine);
            const double error = sine * (b + a * offset * inverse) - y;
            if (std::abs(error) <= 1e-15 * sine * (b + a * std::abs(offset) * inverse))
                break;
            (error < 0 ? below : above) = sine;
            const double next = sine - error / (b + a * offset * b * b * inverse * inverse * inverse);
            const bool is_between = (next - below) * (next - above) < 0;
            // Each step squares the error, so after one this small another would change nothing.
            if (is_between && std::abs(next - sine) <= 1e-10 * sine)
                return next;
            sine = is_between ? next : (below + above) / 2;
        }
        return sine;
    }
};

/// Normals over which neither outline turns back, so that they cross each row in one interval.
class Fan {
public:
    Fan(const Normals& normals, double radius, Interval sines)
        : normals_{normals},
          radius_{radius},
          sines_{sines},
          outer_{normals.at(sines.low, radius).y, normals.at(sines.high, radius).y},
          inner_{normals.at(sines.low, -radius).y, normals.at(sines.high, -radius).y},
          first_line_{normals.line(sines.low)},
          last_line_{normals.line(sines.high)}
    {}

    Interval rows() const { return {std::min(inner_.low, inner_.high), outer_.high}; }

    bool folds_at_sides() const { return normals_.a > normals_.b && radius_ * normals_.a > normals_.b * normals_.b; }

    /// `y` is within rows(), and not zero.
    std::optional<Interval> on_row(double y) const
    {
        Limit first{sines_.low};
        Limit last{sines_.high};
        if (inner_.low > y)
            first = {normals_.reaching(y, -radius_, sines_.high, sines_.low, guess(inner_, y)), -radius_};
        else if (inner_.high > y)
            last = {normals_.reaching(y, -radius_, sines_.low, sines_.high, guess(inner_, y)), -radius_};
        if (outer_.low < y) {
            const double sine = normals_.reaching(y, radius_, sines_.low, sines_.high, guess(outer_, y));
            if (sine >= first.sine)
                first = {sine, radius_};
        }
        if (first.sine > last.sine)
            return std::nullopt;

        const double x1 = x_of(first, first_line_, y);
        const double x2 = x_of(last, last_line_, y);
        const auto turning = normals_.turning_on_row(y, {first.sine, last.sine});
        const double x3 = turning ? normals_.line(*turning).x_on_row(y) : x1;
        return Interval{std::min({x1, x2, x3}), std::max({x1, x2, x3})};
    }

private:
    /// The last normal to reach a row: with its tip at `offset`, or, if that is zero, because the fan ends.
    struct Limit {
        double sine;
        double offset = 0;
    };

    /// The normal at which an outline would reach a row, if it rose evenly.
    double guess(Interval outline, double y) const
    {
        const double rise = outline.high - outline.low;
        return rise == 0 ? sines_.low : sines_.low + (sines_.high - sines_.low) * (y - outline.low) / rise;
    }

    double x_of(Limit limit, Normals::Line end, double y) const
    {
        return limit.offset != 0 ? normals_.at(limit.sine, limit.offset).x : end.x_on_row(y);
    }

    Normals normals_;
    double radius_;
    Interval sines_;
    /// The outlines' y at the two ends.
    Interval outer_;
    Interval inner_;
    Normals::Line first_line_;
    Normals::Line last_line_;
};

void add_fan(Figure& figure, Position centre, Position sign, const Fan& fan)
{
    const Interval rows = fan.rows();
    const double top = centre.y + std::min(sign.y * rows.low, sign.y * rows.high);
    const int begin = std::max<int>(figure.bounds().y1, std::floor(top));
    const int end = std::min<int>(figure.bounds().y2, std::floor(top + rows.high - rows.low) + 2);
    figure.pace(1024 + 256 * std::max(end - begin, 0));
    const auto column = [&](double x) { return static_cast<int>(std::ceil(centre.x + sign.x * x - nudge_right)); };
    for (int y = begin; y < end; ++y) {
        // Where the inner outline folds over itself, Xvfb gives the row on the axis to the upper half as well.
        const bool shared = y == centre.y && fan.folds_at_sides();
        const double height = shared ? nudge_down : (y - centre.y + nudge_down) * sign.y;
        if (height <= rows.low || height >= rows.high)
            continue;
        if (const auto crossed = fan.on_row(height)) {
            const int x1 = column(crossed->low);
            const int x2 = column(crossed->high);
            figure.add_row(y, {std::min(x1, x2), std::max(x1, x2)});
        }
    }
}

} // namespace

void add_band(Figure& figure, const Ellipse& ellipse, double radius, double begin, double end)
{
    const Normals normals{ellipse.size.width / 2.0, ellipse.size.height / 2.0};
    const double cusp = normals.cusp(radius);
    for (int quadrant = begin / quarter_turn; begin < end && quadrant * quarter_turn < end; ++quadrant) {
        const double from = std::abs(on_unit_circle(std::max<double>(begin, quadrant * quarter_turn)).y);
        const double to = std::abs(on_unit_circle(std::min<double>(end, (quadrant + 1) * quarter_turn)).y);
        const auto [low, high] = std::minmax(from, to);
        const double split = std::clamp(cusp, low, high);
        for (const Interval sines : {Interval{low, split}, Interval{split, high}})
            if (sines.low < sines.high)
                add_fan(figure, ellipse.centre(), Position::of(quadrant_signs(quadrant)), {normals, radius, sines});
    }
}

} // namespace render::shape
