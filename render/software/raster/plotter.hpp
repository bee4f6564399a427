#pragma once

#include "render/region/geometry.hpp"
#include "render/software/raster/ink.hpp"
#include "render/software/raster/words.hpp"

namespace render::raster {

/// What an ink keeps of a pixel, as far as that is known when compiling.
enum class Keeps { nothing, all, some };

/// Painter::plot()'s plotter for solid colours within the clip. Places are addresses.
template <class Word, Keeps Kept>
struct DirectPlotter {
    std::ptrdiff_t origin;
    std::ptrdiff_t stride;
    Ink ink;
    Ink odd_ink;

    std::ptrdiff_t step(Point vector) const { return vector.y * stride + vector.x * std::ptrdiff_t{sizeof(Word)}; }
    std::ptrdiff_t place(Point point) const { return origin + step(point); }
    DirectPlotter for_dash(bool odd) const
    {
        return {origin, stride, {odd ? odd_ink.keep : ink.keep, odd ? odd_ink.flip : ink.flip}, {}};
    }

    void fill(std::ptrdiff_t address) const
    {
        auto* pixel = reinterpret_cast<std::uint8_t*>(address); // NOLINT(performance-no-int-to-ptr)
        const Pixel keep = Kept == Keeps::some ? ink.keep : ~Pixel{0};
        store<Word>(pixel, Kept == Keeps::nothing ? ink.flip : (load<Word>(pixel) & keep) ^ ink.flip);
    }

    /// Four pixels side by side.
    void fill_four(std::ptrdiff_t address) const
        requires(Kept == Keeps::nothing)
    {
        const auto pixel = static_cast<Word>(ink.flip);
        store(reinterpret_cast<std::uint8_t*>(address), // NOLINT(performance-no-int-to-ptr)
              Four{pixel, pixel, pixel, pixel});
    }

private:
    using Four [[gnu::vector_size(4 * sizeof(Word))]] = Word;
};

} // namespace render::raster
