#pragma once

#include "render/region/geometry.hpp"
#include "render/software/raster/rop_masks.hpp"
#include "render/software/raster/words.hpp"

namespace render::raster {

/// Says what a raster operation keeps of a pixel, as far as that is known when compiling.
enum class Keeps { nothing, all, some };

/// Serves as Painter::plot()'s plotter for solid colours within the clip. Places are addresses.
template <class Word, Keeps Kept>
struct DirectPlotter {
    std::ptrdiff_t origin;
    std::ptrdiff_t stride;
    RopMasks masks;
    RopMasks odd_masks;

    std::ptrdiff_t step(Point vector) const { return vector.y * stride + vector.x * std::ptrdiff_t{sizeof(Word)}; }
    std::ptrdiff_t place(Point point) const { return origin + step(point); }
    DirectPlotter for_dash(bool odd) const
    {
        return {
            origin, stride, {odd ? odd_masks.and_mask : masks.and_mask, odd ? odd_masks.xor_mask : masks.xor_mask}, {}};
    }

    void fill(std::ptrdiff_t address) const
    {
        auto* pixel = reinterpret_cast<std::uint8_t*>(address); // NOLINT(performance-no-int-to-ptr)
        const Pixel and_mask = Kept == Keeps::some ? masks.and_mask : ~Pixel{0};
        store<Word>(pixel, Kept == Keeps::nothing ? masks.xor_mask : (load<Word>(pixel) & and_mask) ^ masks.xor_mask);
    }

    /// Fills four pixels side by side.
    void fill_four(std::ptrdiff_t address) const
        requires(Kept == Keeps::nothing)
    {
        const auto pixel = static_cast<Word>(masks.xor_mask);
        store(reinterpret_cast<std::uint8_t*>(address), // NOLINT(performance-no-int-to-ptr)
              Four{pixel, pixel, pixel, pixel});
    }

private:
    using Four [[gnu::vector_size(4 * sizeof(Word))]] = Word;
};

} // namespace render::raster
