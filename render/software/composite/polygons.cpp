#include "render/software/composite/polygons.hpp"

#include "render/software/raster/edges.hpp"
#include "render/software/simd/kernels.hpp"

#include <bit>
#include <cmath>

namespace render {
namespace {

constexpr double one = pixman_fixed_1;
/// pixman subtracts coordinates in 32 bits, and may trap on dividing by a difference that has overflowed.
constexpr double reach = (1 << 30) - 1;

/// An edge, in fixed-point units but with room to move. Doubles hold these integers exactly.
struct WideEdge {
    WideEdge(const FixedLine& line, Point offset)
        : x1{line.p1.x + offset.x * one},
          y1{line.p1.y + offset.y * one},
          x2{line.p2.x + offset.x * one},
          y2{line.p2.y + offset.y * one}
    {}

    double x_at(double y) const { return x1 + (x2 - x1) * (y - y1) / (y2 - y1); }

    /// The edge itself if it is within reach, or else its stretch between two heights.
    FixedLine within_reach(double top, double bottom) const
    {
        const auto point = [](double x, double y) {
            return FixedPoint{static_cast<pixman_fixed_t>(std::clamp(x, -reach, reach)),
                              static_cast<pixman_fixed_t>(y)};
        };
        const auto is_near = [](auto... values) { return ((std::abs(values) <= reach) && ...); };
        if (is_near(x1, y1, x2, y2) && is_near(x_at(top), x_at(bottom)))
            return {point(x1, y1), point(x2, y2)};
        return {point(x_at(top), top), point(x_at(bottom), bottom)};
    }

    double x1, y1, x2, y2;
};

bool is_empty(const Trapezoid& trapezoid)
{
    const auto is_level = [](const FixedLine& line) { return line.p1.y == line.p2.y; };
    return trapezoid.top >= trapezoid.bottom || is_level(trapezoid.left) || is_level(trapezoid.right);
}

/// Whether pixman can take an edge as it is, wherever in a mask that puts it.
bool is_tame(const FixedLine& line, const Trapezoid& trapezoid)
{
    const auto is_near = [](auto... values) { return ((values > -(1 << 29) && values < 1 << 29) && ...); };
    return is_near(line.p1.x, line.p1.y, line.p2.x, line.p2.y) && line.p1.y <= trapezoid.top &&
           trapezoid.bottom <= line.p2.y;
}

/// What lies within the first `rows` rows of a trapezoid moved by `offset`. It may be empty.
Trapezoid moved_into(int rows, const Trapezoid& trapezoid, Point offset)
{
    if (is_tame(trapezoid.left, trapezoid) && is_tame(trapezoid.right, trapezoid) &&
        std::max(std::abs(offset.x), std::abs(offset.y)) < Compositor::longest_side) {
        const auto [x, y] = offset * pixman_fixed_1;
        const auto moved = [x, y](const FixedLine& line) {
            return FixedLine{{line.p1.x + x, line.p1.y + y}, {line.p2.x + x, line.p2.y + y}};
        };
        return {std::max(trapezoid.top + y, 0), std::min(trapezoid.bottom + y, rows * pixman_fixed_1),
                moved(trapezoid.left), moved(trapezoid.right)};
    }

    const double top = std::max(trapezoid.top + offset.y * one, 0.0);
    const double bottom = std::min(trapezoid.bottom + offset.y * one, rows * one);
    if (is_empty(trapezoid) || top >= bottom)
        return {};
    return {static_cast<pixman_fixed_t>(top), static_cast<pixman_fixed_t>(bottom),
            WideEdge{trapezoid.left, offset}.within_reach(top, bottom),
            WideEdge{trapezoid.right, offset}.within_reach(top, bottom)};
}

/// Sets the bits whose centres lie within the trapezoid.
void add_sharp_coverage(raster::Target bitmap, const simd::SampledTrapezoid& trapezoid)
{
    pixman_edge_t left = trapezoid.left;
    pixman_edge_t right = trapezoid.right;
    const auto next_column = [width = bitmap.size.width](pixman_edge_t& edge, std::int64_t& x) {
        const std::int64_t column = (x + pixman_fixed_1 / 2 - 1) >> 16;
        edge.e += edge.dx_big;
        const int carries = -(edge.e > 0);
        edge.e -= edge.dy & carries;
        x += std::int64_t{edge.stepx_big} + (edge.signdx & carries);
        return static_cast<unsigned>(std::clamp<std::int64_t>(column, 0, width));
    };
    std::int64_t left_x = left.x;
    std::int64_t right_x = right.x;
    const int last = pixman_fixed_to_int(trapezoid.bottom);
    for (int y = pixman_fixed_to_int(trapezoid.top); y <= last; ++y) {
        const unsigned x1 = next_column(left, left_x);
        if (const unsigned x2 = next_column(right, right_x); x1 < x2)
            raster::set_bits(bitmap.row(y), x1, x2, true);
    }
}

/// Returns whether a trapezoid from moved_into() has any sample rows, of which each pixel has `Rows`.
template <int Rows>
bool sample(const Trapezoid& trapezoid, simd::SampledTrapezoid& sampled)
{
    using Grid = raster::SampleGrid<Rows>;
    if (trapezoid.top >= trapezoid.bottom)
        return false;
    const int first = Grid::rows_above(trapezoid.top);
    const int end = Grid::rows_above(trapezoid.bottom);
    if (first >= end)
        return false;
    sampled.top = Grid::height_of(first);
    sampled.bottom = Grid::height_of(end - 1);
    sampled.left = raster::edge_from<Grid>(trapezoid.left, sampled.top);
    sampled.right = raster::edge_from<Grid>(trapezoid.right, sampled.top);
    return true;
}

/// To the first `rows` rows of the mask.
[[gnu::flatten]] void add_coverage(const Operand& mask, int rows, std::span<const Trapezoid> trapezoids, Point offset)
{
    const int bits = PIXMAN_FORMAT_A(mask.stored->format);
    const raster::Target pixels = target_in(mask.stored->pixels);
    for (const Trapezoid& each : trapezoids) {
        const Trapezoid trapezoid = moved_into(rows, each, offset);
        if (bits == 4) {
            if (const auto converted = std::bit_cast<pixman_trapezoid_t>(trapezoid); converted.top < converted.bottom)
                pixman_rasterize_trapezoid(mask.image, &converted, 0, 0);
        } else if (simd::SampledTrapezoid sampled; bits == 8 && sample<15>(trapezoid, sampled)) {
            simd::kernels().coverage(pixels, sampled);
        } else if (bits == 1 && sample<1>(trapezoid, sampled)) {
            add_sharp_coverage(pixels, sampled);
        }
    }
}

[[gnu::flatten]] void shade(const raster::Target& pixels, Pixel color, const Trapezoid& trapezoid, Point offset)
{
    const int rows = pixels.size.height;
    if (simd::SampledTrapezoid sampled; sample<15>(moved_into(rows, trapezoid, offset), sampled))
        simd::kernels().shade(pixels, color, sampled);
}

/// These three are the only sample grids that pixman has.
pixman_format_code_t coverage_format(int alpha_bits)
{
    return alpha_bits == 1 ? PIXMAN_a1 : alpha_bits == 4 ? PIXMAN_a4 : PIXMAN_a8;
}

} // namespace

std::array<Trapezoid, 2> split_triangle(std::array<FixedPoint, 3> corners)
{
    std::ranges::sort(corners, {}, &FixedPoint::y);
    const auto [top, middle, bottom] = corners;
    if (top.y == bottom.y)
        return {};
    const FixedLine longest{top, bottom};
    std::array halves{Trapezoid{top.y, middle.y, {top, middle}, longest},
                      Trapezoid{middle.y, bottom.y, {middle, bottom}, longest}};
    if (middle.x > WideEdge{longest, {}}.x_at(middle.y))
        for (Trapezoid& half : halves)
            std::swap(half.left, half.right);
    return halves;
}

Box extents_of(const Trapezoid& trapezoid)
{
    if (is_empty(trapezoid))
        return {};
    if (const auto& [top, bottom, left, right] = trapezoid;
        left.p1.y == top && right.p1.y == top && left.p2.y == bottom && right.p2.y == bottom) {
        const auto up = [](pixman_fixed_t value) { return (value >> 16) + ((value & 0xffff) != 0); };
        return {std::min(left.p1.x, left.p2.x) >> 16, top >> 16, up(std::max(right.p1.x, right.p2.x)), up(bottom)};
    }

    // The margin makes the value positive, so that cutting off its fraction rounds it down.
    const auto down = [](double fixed) {
        constexpr int margin = 1 << 16;
        return static_cast<int>(std::clamp(fixed / one, -one, one) + margin) - margin;
    };
    const auto up = [&](double fixed) { return -down(-fixed); };
    const WideEdge left{trapezoid.left, {}};
    const WideEdge right{trapezoid.right, {}};
    return {down(std::min(left.x_at(trapezoid.top), left.x_at(trapezoid.bottom))), down(trapezoid.top),
            up(std::max(right.x_at(trapezoid.top), right.x_at(trapezoid.bottom))), up(trapezoid.bottom)};
}

bool polygons_span_target(Operator op)
{
    switch (static_cast<pixman_op_t>(op)) {
    case PIXMAN_OP_DST:
    case PIXMAN_OP_OVER:
    case PIXMAN_OP_OVER_REVERSE:
    case PIXMAN_OP_OUT_REVERSE:
    case PIXMAN_OP_ATOP:
    case PIXMAN_OP_XOR:
    case PIXMAN_OP_ADD: return false;
    default: return true;
    }
}

void draw_polygon(Compositor& compositor, const Operand& source, std::span<const Trapezoid> trapezoids,
                  const Box& extents, Point offset, int alpha_bits)
{
    Box box = compositor.bounds() & extents;
    if (polygons_span_target(compositor.op()) && (!source.color || !compositor.clear_around(box)))
        box = compositor.bounds();
    if (box.empty())
        return;
    // Adding white through a mask is the same as adding the coverage itself.
    const bool adds_white = compositor.op() == Operator::add && source.is_opaque_color();
    if (const Operand* alphas = adds_white ? compositor.claim(extents, coverage_format(alpha_bits)) : nullptr)
        return add_coverage(*alphas, alphas->stored->pixels.size.height, trapezoids, offset);
    // The coverage of a lone trapezoid is added to no other's, so it needs no mask.
    if (trapezoids.size() == 1 && coverage_format(alpha_bits) == PIXMAN_a8)
        if (const auto pixels = compositor.claim_for_color(source, box))
            return shade(*pixels, *source.color, trapezoids.front(), offset - box.corner());

    const Operand& mask = compositor.blank_mask(box, coverage_format(alpha_bits));
    add_coverage(mask, box.height(), trapezoids, offset + mask.offset);
    compositor.draw(source, mask, box);
}

} // namespace render
