#include "render/software/shape/ellipse.hpp"

#include "os/int128.hpp"

#include <array>
#include <numbers>

namespace render::shape {

Position on_unit_circle(double angle)
{
    const double within = angle - std::floor(angle / full_turn) * full_turn;
    if (const int quadrant = within / quarter_turn; quadrant * quarter_turn == within)
        return std::array<Position, 4>{{{1, 0}, {0, -1}, {-1, 0}, {0, 1}}}[quadrant % 4];
    const double radians = within * (std::numbers::pi / half_turn);
    return {std::cos(radians), -std::sin(radians)};
}

Position Ellipse::radius(double angle) const
{
    const Position unit = on_unit_circle(angle);
    return {unit.x * size.width / 2, unit.y * size.height / 2};
}

Run Ellipse::row(int y) const
{
    // In doubled coordinates from the centre, (u, v) is inside if (u * height)^2 < width^2 * (height^2 - v^2).
    const Wide v = 2 * y - doubled_centre.y;
    if (v == -size.height) // The outline is level at the top, and the interior is below.
        return {(doubled_centre.x + 1) >> 1, (doubled_centre.x >> 1) + 1};
    if (std::abs(v) >= size.height || size.width <= 0)
        return {};
    using Huge = os::Int128;
    const Wide depth = Wide{size.height} * size.height - v * v;
    const Huge limit = Huge{depth} * size.width * size.width;
    const auto square = [&](Wide u) { return Huge{u * size.height} * (u * size.height); };
    auto reach = static_cast<int>(std::sqrt(depth) * size.width / size.height) + 1;
    while (square(reach) > limit)
        --reach;
    const int right = square(reach) == limit ? reach - 1 : reach;
    return {(doubled_centre.x - reach + 1) >> 1, ((doubled_centre.x + right) >> 1) + 1};
}

bool continues(const Arc& arc, const Arc& next)
{
    if (!Ellipse::of(arc).bounding_box().overlaps(Ellipse::of(next).bounding_box()))
        return false;
    const auto point_of = [](const Arc& of, int angle) {
        return Ellipse::of(of).centre() + Ellipse::of(of).radius(angle);
    };
    const Position gap =
        point_of(next, next.start) - point_of(arc, arc.start + std::clamp(arc.extent, -full_turn, full_turn));
    return gap.length() < 1e-6;
}

} // namespace render::shape
