#pragma once

#include "render/style.hpp"

namespace render::raster {

/// What a raster operation does to a pixel once its source is known: pixel = (pixel & keep) ^ flip.
/// The default ink changes nothing.
struct Ink {
    Pixel keep = ~Pixel{0};
    Pixel flip = 0;

    static Ink of(RasterOp op, Pixel source, int depth)
    {
        // A mask with all of the depth's planes covers the spare bits too.
        if ((op.plane_mask & depth_mask(depth)) == depth_mask(depth))
            op.plane_mask = ~Pixel{0};
        const Pixel stored = depth_mask(bits_per_pixel(depth));
        if (op.function == Function::copy && depth > 1)
            return {~op.plane_mask & stored, source & op.plane_mask};
        // A function's number is its truth table.
        const auto entry = [&](int bit) { return static_cast<int>(op.function) >> bit & 1 ? ~Pixel{0} : 0; };
        const Pixel over_one = (source & entry(0)) | (~source & entry(2));
        const Pixel over_zero = (source & entry(1)) | (~source & entry(3));
        const Ink ink{((over_one ^ over_zero) | ~op.plane_mask) & stored, over_zero & op.plane_mask};
        // Bitmaps are drawn a word at a time.
        return depth == 1 ? Ink{-ink.keep, -(ink.flip & 1)} : ink;
    }

    bool operator==(const Ink&) const = default;
};

/// The inks for a source's ones and zeros. Choosing between them pixel by pixel expands a bitmap, and choosing bit by
/// bit applies a raster operation to an image.
struct Inks {
    Ink one;
    Ink zero;

    static Inks of(RasterOp op, Pixel one, Pixel zero, int depth)
    {
        return {Ink::of(op, one, depth), Ink::of(op, zero, depth)};
    }
    static Inks for_images(RasterOp op, int depth) { return of(op, ~Pixel{0}, 0, depth); }

    /// Whether the result is independent of what the surface holds.
    bool opaque() const { return (one.keep | zero.keep) == 0; }
    /// Whether the result is the source image itself.
    bool copies() const { return opaque() && one.flip == ~Pixel{0} && zero.flip == 0; }
};

} // namespace render::raster
