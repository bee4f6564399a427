#pragma once

#include "render/region.hpp"
#include "render/surface.hpp"

#include <functional>

/// Reading pixels out of an image.
namespace render {

/// Writes `box` in Z format, with planes outside `plane_mask` and all padding as zero.
/// `target` has padded_stride(width, depth) bytes for each row.
void read_z_image(const ImageView& source, const Box& box, Pixel plane_mask, std::span<std::uint8_t> target);

/// Writes the bit `plane` of each pixel in `box` as a bitmap, with padding as zero.
/// `target` has padded_stride(width, 1) bytes for each row.
void read_plane(const ImageView& source, const Box& box, Pixel plane, std::span<std::uint8_t> target);

/// Visits each horizontal run of ones within `box` of a bitmap, in reading order.
void for_each_run(const ImageView& bitmap, const Box& box, const std::function<void(const Box&)>& visit);

} // namespace render
