#pragma once

#include "render/software/raster/blend.hpp"

namespace render::raster {

/// Calls `work` for each half of a job, in any order, or at once if there is a core to spare. `work` must not throw.
void run_halves(void (*work)(const void* job, int half), const void* job);

/// One core cannot move memory as fast as two, but handing work over takes a few microseconds.
inline bool is_worth_sharing(std::int64_t pixels, int bits_per_pixel)
{
    constexpr std::int64_t fewest_bytes = 256 << 10;
    return pixels * bits_per_pixel >= 8 * fewest_bytes;
}

inline bool is_worth_sharing(const Target& target)
{
    return is_worth_sharing(std::int64_t{target.size.width} * target.size.height, target.bits_per_pixel);
}

/// Calls `work(part, corner)` for the whole target or, if that is large, for its upper and lower halves at once.
/// `corner` is where the part lies in the target.
template <class Work>
void share_out(const Target& target, Work work)
{
    if (!is_worth_sharing(target))
        return work(target, Point{});
    const auto do_half = [&](int half) {
        const int middle = target.size.height / 2;
        work(half == 0 ? target.rows(0, middle) : target.rows(middle, target.size.height), Point{0, half * middle});
    };
    run_halves([](const void* job, int half) { (*static_cast<const decltype(do_half)*>(job))(half); }, &do_half);
}

} // namespace render::raster
