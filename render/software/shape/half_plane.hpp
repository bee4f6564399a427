#pragma once

#include "render/region/geometry.hpp"
#include "render/software/simd/kernels.hpp"

#include <cmath>
#include <cstdint>
#include <span>

/// Pixel centres have whole coordinates. One that lies on a shape's boundary belongs to the shape if the interior is
/// just to its right or, on a horizontal edge, just below it.
namespace render::shape {

using Wide = std::int64_t;

/// Rounds down. The divisor is positive.
inline Wide floor_div(Wide dividend, Wide divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

inline Wide ceil_div(Wide dividend, Wide divisor)
{
    return -floor_div(-dividend, divisor);
}

/// Rounds down. It is much quicker than std::floor() where the CPU cannot be assumed to have an instruction for that.
template <class Whole = int>
Whole floor_of(double value)
{
    const auto truncated = static_cast<Whole>(value);
    return truncated - (value < static_cast<double>(truncated));
}

inline Box bounding_box_of(std::span<const Point> pixels)
{
    constexpr std::size_t few = 8;
    if (pixels.size() > few)
        return simd::kernels().bounding_box(pixels);
    Box bounding_box = Box::inside_out();
    for (const Point pixel : pixels)
        bounding_box.extend(Box::at(pixel, {1, 1}));
    return pixels.empty() ? Box{} : bounding_box;
}

/// Describes a point that need not be a pixel's centre.
struct Position {
    double x = 0;
    double y = 0;

    static Position of(Point point) { return {static_cast<double>(point.x), static_cast<double>(point.y)}; }

    bool operator==(const Position&) const = default;
    Position operator+(Position other) const { return {x + other.x, y + other.y}; }
    Position operator-(Position other) const { return {x - other.x, y - other.y}; }
    Position operator*(double factor) const { return {x * factor, y * factor}; }
    double dot(Position other) const { return x * other.x + y * other.y; }
    double length() const { return std::sqrt(dot(*this)); }

    /// Returns the position rounded so finely as not to show, yet so that adding it to any pixel's coordinates is
    /// exact.
    Position snapped() const { return {std::nearbyint(x * 0x1p32) / 0x1p32, std::nearbyint(y * 0x1p32) / 0x1p32}; }

    /// Returns a box that holds every pixel within `radius`.
    Box surroundings(double radius) const
    {
        return {static_cast<int>(x - radius) - 1, static_cast<int>(y - radius) - 1, static_cast<int>(x + radius) + 2,
                static_cast<int>(y + radius) + 2};
    }
};

/// Describes a vector of whole numbers, not both zero, whose length plays no part.
struct Direction {
    Wide x = 0;
    Wide y = 0;

    static Direction between(Point from, Point to) { return {Wide{to.x} - from.x, Wide{to.y} - from.y}; }
    /// Returns the direction nearest to a real vector, with a longer side of 32768. The protocol leaves the precision
    /// of slopes open; this is the one that Xvfb's pixels show.
    static Direction near(Position vector)
    {
        const double scale = 32768 / std::max(std::abs(vector.x), std::abs(vector.y));
        return {std::llround(vector.x * scale), std::llround(vector.y * scale)};
    }

    /// Works like near(), for a bevel's edge, which Xvfb rounds differently.
    static Direction near_bevel(Position vector)
    {
        const double longer = std::max(std::abs(vector.x), std::abs(vector.y));
        return {static_cast<Wide>(vector.x * 65536 / longer), static_cast<Wide>(vector.y * 65536 / longer)};
    }

    Direction operator-() const { return {-x, -y}; }
    /// Returns the direction a quarter turn clockwise on the screen.
    Direction turned() const { return {-y, x}; }
    /// Returns the cross product, which is positive if `other` is clockwise from this direction.
    Wide cross(Direction other) const { return x * other.y - y * other.x; }
    Position vector() const { return {static_cast<double>(x), static_cast<double>(y)}; }
    double length() const { return vector().length(); }
    Position unit() const { return {x / length(), y / length()}; }
};

/// Covers the pixels with a * x + b * y + c >= 0.
struct HalfPlane {
    Wide a = 0;
    Wide b = 0;
    Wide c = 0;

    /// Returns the half-plane that lies towards `inward` from the line that passes `margin` behind `point`.
    static HalfPlane facing(Direction inward, Position point, double margin = 0)
    {
        return with_slack(inward, point, margin == 0 ? 0 : margin * inward.length());
    }
    /// Returns the half-plane that lies towards `inward` from the line through `point` + `offset`. Unlike their sum,
    /// this rounds the same wherever the point is.
    static HalfPlane facing(Direction inward, Position point, Position offset)
    {
        return with_slack(inward, point, -inward.vector().dot(offset));
    }

    /// Returns the pixels p with inward . (p - point) + slack > 0, and those of the boundary that go with them.
    static HalfPlane with_slack(Direction inward, Position point, double slack)
    {
        const Point whole{floor_of(point.x), floor_of(point.y)};
        slack -= inward.vector().dot(point - Position::of(whole));
        const bool owns_boundary = inward.x > 0 || (inward.x == 0 && inward.y > 0);
        const Wide rounded = owns_boundary ? floor_of<Wide>(slack) : -floor_of<Wide>(-slack) - 1;
        return {inward.x, inward.y, rounded - inward.x * whole.x - inward.y * whole.y};
    }

    HalfPlane complement() const { return {-a, -b, -c - 1}; }
    bool contains(Point point) const { return a * point.x + b * point.y + c >= 0; }

    /// Returns the part of a run on row `y` that is inside.
    Run cut(Run run, int y) const
    {
        const Wide rest = b * y + c;
        const bool first_in = a * run.x1 + rest >= 0;
        if (run.empty() || first_in == (a * (run.x2 - 1) + rest >= 0))
            return first_in ? run : Run{};
        if (first_in)
            return {run.x1, static_cast<int>(floor_div(rest, -a)) + 1};
        return {static_cast<int>(ceil_div(-rest, a)), run.x2};
    }
};

/// Computes where an edge crosses each row: at ceil((numerator + row * step) / denominator), for whole numbers.
///
/// Half a unit in the numerator keeps the quotient so far from any whole number that rounding errors cannot change the
/// result, as long as the terms stay below 2^48. So it is exact, and a row needs nothing from the one before.
class Crossing {
public:
    Crossing() = default;
    /// The denominator is positive.
    Crossing(Wide numerator, Wide step, Wide denominator)
    {
        const double inverse = 1.0 / static_cast<double>(denominator);
        start_ = (static_cast<double>(numerator + denominator) - 0.5) * inverse;
        step_ = static_cast<double>(step) * inverse;
    }

    /// Returns the crossing on a row, plus a fraction for the caller to cut off.
    double at(int row) const { return start_ + step_ * row; }

private:
    double start_;
    double step_;
};

} // namespace render::shape
