#pragma once

#include "render/style.hpp"

namespace render::raster {

/// Says what a raster operation does to a pixel once its source is known: pixel = (pixel & and_mask) ^ xor_mask. The
/// default masks change nothing.
struct RopMasks {
    Pixel and_mask = ~Pixel{0};
    Pixel xor_mask = 0;

    static RopMasks of(RasterOp op, Pixel source, int depth)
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
        const RopMasks masks{((over_one ^ over_zero) | ~op.plane_mask) & stored, over_zero & op.plane_mask};
        // Bitmaps are drawn a word at a time.
        return depth == 1 ? RopMasks{-masks.and_mask, -(masks.xor_mask & 1)} : masks;
    }

    bool operator==(const RopMasks&) const = default;
};

/// Holds the masks for a source's ones and zeros. Choosing between them pixel by pixel expands a bitmap, and choosing
/// bit by bit applies a raster operation to an image.
struct RopMaskPair {
    RopMasks one;
    RopMasks zero;

    static RopMaskPair of(RasterOp op, Pixel one, Pixel zero, int depth)
    {
        return {RopMasks::of(op, one, depth), RopMasks::of(op, zero, depth)};
    }
    static RopMaskPair for_images(RasterOp op, int depth) { return of(op, ~Pixel{0}, 0, depth); }

    /// Returns whether the result is independent of what the buffer holds.
    bool opaque() const { return (one.and_mask | zero.and_mask) == 0; }
    /// Returns whether the result is the source image itself.
    bool copies() const { return opaque() && one.xor_mask == ~Pixel{0} && zero.xor_mask == 0; }
};

} // namespace render::raster
