#pragma once

#include "render/buffer/buffer.hpp"
#include "render/pacer.hpp"
#include "render/region/region.hpp"
#include "render/software/raster/words.hpp"

#include <bit>
#include <optional>

/// These functions read pixels out of an image.
namespace render {

/// Writes `box` in Z format, with planes outside `plane_mask` and all padding as zero.
/// `target` has padded_stride(width, depth) bytes for each row.
void read_z_image(const ImageView& source, const Box& box, Pixel plane_mask, std::span<std::uint8_t> target);

/// Writes the bit `plane` of each pixel in `box` as a bitmap, with padding as zero.
/// `target` has padded_stride(width, 1) bytes for each row.
void read_plane(const ImageView& source, const Box& box, Pixel plane, std::span<std::uint8_t> target);

/// This overload reads a box of a buffer.
inline void read_z_image(const Buffer& source, const Box& box, Pixel plane_mask, std::span<std::uint8_t> target)
{
    const Mapping pixels = source.map(box);
    read_z_image(pixels.raw(), box, plane_mask, target);
}

/// Writes what read_plane() would for each of `planes`, from the most significant down.
void read_xy_image(const Buffer& source, const Box& box, Pixel planes, std::span<std::uint8_t> target, Pacer* pacer);

/// Returns the pixels of a bitmap that are set, or nothing if that takes more than `most_boxes`.
std::optional<Region> region_of_ones(const Buffer& bitmap, std::size_t most_boxes, Pacer* pacer = nullptr);

/// Visits each horizontal run of ones within `box` of a bitmap, in reading order.
void for_each_run(const ImageView& bitmap, const Box& box, auto&& visit)
{
    for (int y = box.y1; y < box.y2; ++y) {
        const std::uint8_t* row = bitmap.row(y);
        int start = 0;
        std::uint32_t is_within = 0;
        for (int x = box.x1; x < box.x2; x += 32) {
            const int count = std::min(box.x2 - x, 32);
            const std::uint32_t bits = raster::load_bits(row, x, count);
            for (auto changes = (bits ^ (bits << 1 | is_within)) & raster::low_bits(count); changes;
                 changes &= changes - 1) {
                const int column = x + std::countr_zero(changes);
                if (is_within)
                    visit(Box{start, y, column, y + 1});
                start = column;
                is_within ^= 1;
            }
        }
        if (is_within)
            visit(Box{start, y, box.x2, y + 1});
    }
}

} // namespace render
