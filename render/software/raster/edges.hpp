#pragma once

#include "render/composite.hpp"

/// These functions find where a trapezoid meets the rows at which pixels are sampled. Their results equal those of
/// pixman's functions, whose many integer divisions take longer than a small trapezoid takes to draw.
namespace render::raster {

/// Describes the sample rows of a mask that has `Rows` of them in each pixel.
template <int Rows>
struct SampleGrid {
    static constexpr Fixed small_step = fixed_one / Rows;
    /// This step leads from the last row of one pixel to the first of the next.
    static constexpr Fixed big_step = fixed_one - (Rows - 1) * small_step;

    /// Returns how many sample rows lie above a height, which must not be negative.
    static int rows_above(Fixed y)
    {
        return floor_of(y) * Rows + std::min(((y & 0xffff) + small_step - 1 - big_step / 2) / small_step, Rows);
    }
    static Fixed height_of(int row) { return row / Rows * fixed_one + row % Rows * small_step + big_step / 2; }
};

/// Returns the state from which an edge is walked down, starting at height `y`. The line must not be level, and its
/// coordinates must be less than 2^30 from zero.
template <class Grid>
pixman_edge_t edge_from(const FixedLine& line, Fixed y)
{
    const auto [top, bottom] = line.p1.y <= line.p2.y ? line : FixedLine{line.p2, line.p1};
    const std::int64_t height = bottom.y - top.y;
    const double reciprocal = 1.0 / static_cast<double>(height);
    struct Division {
        std::int64_t quotient;
        std::int64_t rest;
    };
    // No quotient here has more than 32 bits, so the estimate is at most one off.
    const auto divide = [&](std::int64_t dividend) {
        auto quotient = static_cast<std::int64_t>(static_cast<double>(dividend) * reciprocal);
        const std::int64_t rest = dividend - quotient * height;
        quotient += (rest >= height) - (rest < 0);
        return Division{quotient, dividend - quotient * height};
    };
    const int sign = bottom.x >= top.x ? 1 : -1;
    const Division slope = divide(std::abs(bottom.x - top.x));
    const Division small = divide(Grid::small_step * slope.rest);
    static_assert(Grid::big_step - Grid::small_step <= 1);
    const std::int64_t big_rest = small.rest + (Grid::big_step - Grid::small_step) * slope.rest;
    const Division big{small.quotient + (big_rest >= height), big_rest >= height ? big_rest - height : big_rest};

    const std::int64_t distance = y - top.y;
    std::int64_t error = sign > 0 ? -height : 0;
    std::int64_t carried = 0;
    // pixman keeps the error that it started with unless the first step carries.
    if (const std::int64_t sum = error + distance * slope.rest; distance >= 0 ? sum > 0 : sum <= -height) {
        carried = distance >= 0 ? divide(sum + height - 1).quotient : -divide(-sum).quotient;
        error = sum - carried * height;
    }
    const auto wrapped = [](std::int64_t value) { return static_cast<Fixed>(value); };
    return {.x = wrapped(top.x + sign * (distance * slope.quotient + carried)),
            .e = wrapped(error),
            .stepx = wrapped(sign * slope.quotient),
            .signdx = sign,
            .dy = wrapped(height),
            .dx = wrapped(slope.rest),
            .stepx_small = wrapped(sign * (Grid::small_step * slope.quotient + small.quotient)),
            .stepx_big = wrapped(sign * (Grid::big_step * slope.quotient + big.quotient)),
            .dx_small = wrapped(small.rest),
            .dx_big = wrapped(big.rest)};
}

} // namespace render::raster
