#include "render/composite/polygons.hpp"

#include "render/simd/kernels.hpp"

#include <cmath>

namespace render {
namespace {

constexpr double one = pixman_fixed_1;
/// pixman subtracts coordinates in 32 bits, and may trap on dividing by a difference that has overflowed.
constexpr double reach = (1 << 30) - 1;

/// An edge, in fixed-point units but with room to move. Doubles hold these integers exactly.
struct Edge {
    Edge(const pixman_line_fixed_t& line, Point offset)
        : x1{line.p1.x + offset.x * one},
          y1{line.p1.y + offset.y * one},
          x2{line.p2.x + offset.x * one},
          y2{line.p2.y + offset.y * one}
    {}

    double x_at(double y) const { return y == y1 ? x1 : y == y2 ? x2 : x1 + (x2 - x1) * (y - y1) / (y2 - y1); }

    /// The edge itself if it is within reach, or else its stretch between two heights.
    pixman_line_fixed_t within_reach(double top, double bottom) const
    {
        const auto point = [](double x, double y) {
            return FixedPoint{static_cast<pixman_fixed_t>(std::clamp(x, -reach, reach)),
                              static_cast<pixman_fixed_t>(y)};
        };
        const auto is_near = [](auto... values) { return ((std::abs(values) <= reach) && ...); };
        if (is_near(x1, y1, x2, y2) && ((y1 <= top && bottom <= y2) || is_near(x_at(top), x_at(bottom))))
            return {point(x1, y1), point(x2, y2)};
        return {point(x_at(top), top), point(x_at(bottom), bottom)};
    }

    double x1, y1, x2, y2;
};

bool is_empty(const Trapezoid& trapezoid)
{
    const auto is_level = [](const pixman_line_fixed_t& line) { return line.p1.y == line.p2.y; };
    return trapezoid.top >= trapezoid.bottom || is_level(trapezoid.left) || is_level(trapezoid.right);
}

/// The trapezoid is within the mask's rows.
void add_coverage_of_8_bits(pixman_image_t& mask, const Trapezoid& trapezoid)
{
    const Box bounds = view_of(mask).bounds();
    simd::SampledTrapezoid sampled{
        .top = pixman_sample_ceil_y(trapezoid.top, 8),
        .bottom = pixman_sample_floor_y(std::min(trapezoid.bottom, pixman_int_to_fixed(bounds.y2) - 1), 8)};
    pixman_line_fixed_edge_init(&sampled.left, 8, sampled.top, &trapezoid.left, 0, 0);
    pixman_line_fixed_edge_init(&sampled.right, 8, sampled.top, &trapezoid.right, 0, 0);
    simd::kernels().coverage(target_in(mask, bounds), sampled);
}

void add_coverage(pixman_image_t& mask, const Trapezoid& trapezoid, Point offset)
{
    const double top = std::max(trapezoid.top + offset.y * one, 0.0);
    const double bottom = std::min(trapezoid.bottom + offset.y * one, pixman_image_get_height(&mask) * one);
    if (is_empty(trapezoid) || top >= bottom)
        return;
    const Trapezoid moved{static_cast<pixman_fixed_t>(top), static_cast<pixman_fixed_t>(bottom),
                          Edge{trapezoid.left, offset}.within_reach(top, bottom),
                          Edge{trapezoid.right, offset}.within_reach(top, bottom)};
    // The kernel takes some time to get going.
    if (pixman_image_get_format(&mask) == PIXMAN_a8 && bottom - top > 4 * one)
        add_coverage_of_8_bits(mask, moved);
    else
        pixman_rasterize_trapezoid(&mask, &moved, 0, 0);
}

/// These three are the only sample grids that pixman has.
PixelFormat coverage_format(int alpha_bits)
{
    return {alpha_bits == 1 ? PIXMAN_a1 : alpha_bits == 4 ? PIXMAN_a4 : PIXMAN_a8};
}

} // namespace

std::array<Trapezoid, 2> split_triangle(std::array<FixedPoint, 3> corners)
{
    std::ranges::sort(corners, {}, &FixedPoint::y);
    const auto [top, middle, bottom] = corners;
    if (top.y == bottom.y)
        return {};
    const pixman_line_fixed_t longest{top, bottom};
    std::array halves{Trapezoid{top.y, middle.y, {top, middle}, longest},
                      Trapezoid{middle.y, bottom.y, {middle, bottom}, longest}};
    if (middle.x > Edge{longest, {}}.x_at(middle.y))
        for (Trapezoid& half : halves)
            std::swap(half.left, half.right);
    return halves;
}

Box extents_of(const Trapezoid& trapezoid)
{
    if (is_empty(trapezoid))
        return {};
    // The margin makes the value positive, so that cutting off its fraction rounds it down.
    const auto down = [](double fixed) {
        constexpr int margin = 1 << 16;
        return static_cast<int>(std::clamp(fixed / one, -one, one) + margin) - margin;
    };
    const auto up = [&](double fixed) { return -down(-fixed); };
    const Edge left{trapezoid.left, {}};
    const Edge right{trapezoid.right, {}};
    return {down(std::min(left.x_at(trapezoid.top), left.x_at(trapezoid.bottom))), down(trapezoid.top),
            up(std::max(right.x_at(trapezoid.top), right.x_at(trapezoid.bottom))), up(trapezoid.bottom)};
}

// The specification leaves the size of the mask open. It spans the target for the plain operators, as in X.Org, and
// the polygon for the disjoint and conjoint ones, as rendercheck 1.5 expects. X.Org, and rendercheck after 1.5, have
// it span the target for those too.
Box area_of_polygon(pixman_op_t op, const Box& extents, const Box& bounds)
{
    return op < PIXMAN_OP_DISJOINT_CLEAR && is_unbounded(op) ? bounds : bounds & extents;
}

void draw_polygon(Compositor& compositor, const Operand& source, std::span<const Trapezoid> trapezoids,
                  const Box& extents, Point offset, int alpha_bits)
{
    const Box box = area_of_polygon(compositor.op(), extents, compositor.bounds());
    if (box.empty())
        return;
    // Adding white through a mask is the same as adding the coverage itself.
    const bool adds_white = compositor.op() == PIXMAN_OP_ADD && source.color && *source.color >> 24 == 0xff;
    if (pixman_image_t* alphas = adds_white ? compositor.claim(extents, coverage_format(alpha_bits).code) : nullptr) {
        for (const Trapezoid& trapezoid : trapezoids)
            add_coverage(*alphas, trapezoid, offset);
        return;
    }

    const auto mask = blank_image(box.size(), coverage_format(alpha_bits));
    for (const Trapezoid& trapezoid : trapezoids)
        add_coverage(*mask, trapezoid, offset - box.corner());
    compositor.draw(source, Operand::plain(mask.get(), -box.corner()), box);
}

} // namespace render
