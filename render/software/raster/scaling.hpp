#pragma once

#include "render/software/raster/sources.hpp"

#include <pixman.h>

namespace render::raster {

/// Holds the two pixels of an axis that a sample lies between, and their shares in 128ths.
struct Tap {
    int first;
    int second;
    Pixel first_weight;
    Pixel second_weight;
};

/// Says how one axis of a target samples an image with the bilinear filter.
struct ScaledAxis {
    /// These say where the target's first pixel samples, and how far on each next one does, with 16 bits of fraction.
    /// The centre of the image's first pixel is at zero.
    pixman_fixed_t start;
    pixman_fixed_t step;
    int image_length;
    pixman_repeat_t repeat;

    ScaledAxis from(int place) const { return {start + step * place, step, image_length, repeat}; }

    Tap tap(int place) const
    {
        const pixman_fixed_t sample = start + step * place;
        const int first = sample >> 16;
        const Pixel weight = sample >> 9 & 127;
        if (first >= 0 && first + 1 < image_length)
            return {first, first + 1, 128 - weight, weight};
        return {brought_in(first), brought_in(first + 1), counts(first) * (128 - weight), counts(first + 1) * weight};
    }

private:
    bool counts(int index) const { return repeat != PIXMAN_REPEAT_NONE || (index >= 0 && index < image_length); }

    int brought_in(int index) const
    {
        if (repeat == PIXMAN_REPEAT_NORMAL)
            return wrap(index, image_length);
        if (repeat == PIXMAN_REPEAT_REFLECT)
            return std::min(wrap(index, 2 * image_length), wrap(-1 - index, 2 * image_length));
        return std::clamp(index, 0, image_length - 1);
    }
};

/// Describes pixels of 32 bits, stretched or shrunk along each axis.
struct ScaledImage {
    ImageView pixels;
    /// These bits are set in each pixel as it is read.
    Pixel forced_alpha;
    ScaledAxis across;
    ScaledAxis down;

    ScaledImage from(Point corner) const { return {pixels, forced_alpha, across.from(corner.x), down.from(corner.y)}; }
};

} // namespace render::raster
