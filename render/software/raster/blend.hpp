#pragma once

#include "render/software/raster/rop_masks.hpp"

/// These functions draw on a block of pixels, without clipping.
namespace render::raster {

/// Describes the pixels to change. The stride may be negative, or skip rows.
struct Target {
    std::uint8_t* first_row;
    std::ptrdiff_t stride;
    int x;
    Size size;
    int bits_per_pixel;

    static Target of(const WritableMapping& mapping, const Box& box)
    {
        const ImageView& pixels = mapping.raw();
        return {const_cast<std::uint8_t*>(pixels.row(box.y1)), static_cast<std::ptrdiff_t>(pixels.stride), box.x1,
                box.size(), render::bits_per_pixel(pixels.depth)};
    }
    std::uint8_t* row(int y) const { return first_row + y * stride; }
    Target part(const Box& box) const { return {row(box.y1), stride, x + box.x1, box.size(), bits_per_pixel}; }
    Target rows(int from, int to) const { return {row(from), stride, x, {size.width, to - from}, bits_per_pixel}; }
};

/// Describes rows of pixels to read. The stride may be zero or negative.
struct SourceRows {
    const std::uint8_t* first_row;
    std::ptrdiff_t stride;
    int x;

    static SourceRows of(const ImageView& image, Point from)
    {
        return {image.row(from.y), static_cast<std::ptrdiff_t>(image.stride), from.x};
    }
    const std::uint8_t* row(int y) const { return first_row + y * stride; }
    SourceRows from(Point corner) const { return {row(corner.y), stride, x + corner.x}; }
};

void blend_solid(const Target& target, RopMasks masks);
void blend_bitmap(const Target& target, const RopMaskPair& mask_pair, const SourceRows& bitmap);

/// Draws an image that has the target's bits per pixel. Rows are taken in order; a row may overlap its own source only
/// if the masks copy and pixels are whole bytes.
void blend_image(const Target& target, const RopMaskPair& mask_pair, const SourceRows& image);

/// `from` is the point of the endless pattern that falls on the target's corner.
void blend_stipple(const Target& target, const RopMaskPair& mask_pair, const ImageView& stipple, Point from);
void blend_tile(const Target& target, const RopMaskPair& mask_pair, const ImageView& tile, Point from);

} // namespace render::raster
