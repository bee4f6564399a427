#pragma once

#include "render/raster/blend.hpp"

namespace render::raster {

/// Calls `work` for each half of a job, at the same time if there is another core to spare. It must not throw.
void run_halves(void (*work)(const void* job, int half), const void* job);

enum class Cut { between_rows, between_columns };

/// Calls `work(part, corner)` for the whole target or, if that is large, for its halves at once.
/// `corner` is where the part lies in the target. One core cannot move memory as fast as two.
template <class Work>
void share_out(const Target& target, Work work, Cut cut = Cut::between_rows)
{
    constexpr std::int64_t fewest_shared_bytes = 256 << 10;
    const auto [width, height] = target.size;
    if (std::int64_t{width} * height * target.bits_per_pixel < 8 * fewest_shared_bytes)
        return work(target, Point{});
    const auto do_half = [&](int half) {
        Box box = Box::at({}, target.size);
        if (cut == Cut::between_rows)
            (half == 0 ? box.y2 : box.y1) = height / 2;
        else // The halves should share no cache line.
            (half == 0 ? box.x2 : box.x1) = std::max(0, ((target.x + width / 2) & ~15) - target.x);
        work(Target{target.row(box.y1), target.stride, target.x + box.x1, box.size(), target.bits_per_pixel},
             box.corner());
    };
    run_halves([](const void* job, int half) { (*static_cast<const decltype(do_half)*>(job))(half); }, &do_half);
}

} // namespace render::raster
