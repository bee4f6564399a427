#include "render/software/image.hpp"

#include "render/region/region_builder.hpp"
#include "render/software/simd/kernels.hpp"

#include <bit>
#include <vector>

namespace render {
namespace {

using namespace raster;

/// Writes a bitmap from `bits(row, x, count)`.
template <class Bits>
void write_bitmap(const ImageView& source, Box box, std::uint8_t* target, Bits bits)
{
    for (int y = box.y1; y < box.y2; ++y) {
        for (int x = box.x1; x < box.x2; x += 32, target += 4) {
            const int count = std::min(box.x2 - x, 32);
            store<std::uint32_t>(target, bits(source.row(y), x, count) & low_bits(count));
        }
    }
}

} // namespace

void read_z_image(const ImageView& source, const Box& box, Pixel plane_mask, std::span<std::uint8_t> target)
{
    if (source.depth == 1)
        return read_plane(source, box, plane_mask & 1, target);
    if (box.empty())
        return;
    const auto stride = static_cast<std::ptrdiff_t>(padded_stride(box.width(), source.depth));
    const Target rows{target.data(), stride, 0, box.size(), bits_per_pixel(source.depth)};
    if (rows.bits_per_pixel < 32)
        for (int y = 1; y <= box.height(); ++y)
            store<std::uint32_t>(rows.row(y) - 4, 0);
    const RopMaskPair masking{.one = {0, plane_mask}, .zero = {0, 0}};
    blend_image(rows, masking, SourceRows::of(source, box.corner()));
}

std::optional<Region> region_of_ones(const Buffer& bitmap, std::size_t most_boxes, Pacer* pacer)
{
    const Mapping pixels = bitmap.map();
    RegionBuilder runs;
    for (int y = 0; y < pixels.size().height && runs.size() <= most_boxes + pixels.size().width; ++y) {
        for_each_run(pixels.raw(), {0, y, pixels.size().width, y + 1}, [&](const Box& run) { runs.add(run); });
        if (pacer)
            pacer->pause_if_due();
    }
    Region region = runs.finish();
    return region.boxes().size() <= most_boxes ? std::optional{std::move(region)} : std::nullopt;
}

void read_plane(const ImageView& source, const Box& box, Pixel plane, std::span<std::uint8_t> target)
{
    if ((plane & depth_mask(source.depth)) == 0)
        return write_bitmap(source, box, target.data(), [](const std::uint8_t*, int, int) { return 0U; });
    if (source.depth == 1)
        return write_bitmap(source, box, target.data(),
                            [](const std::uint8_t* row, int x, int count) { return load_bits(row, x, count); });
    simd::kernels().plane(source, box, plane, target.data());
}

void read_xy_image(const Buffer& source, const Box& box, Pixel planes, std::span<std::uint8_t> target, Pacer* pacer)
{
    // All planes of a band are read while its pixels are in the cache.
    constexpr int band_pixels = 1 << 16;
    const int band_height = std::max(band_pixels / std::max(box.width(), 1), 1);
    const std::size_t stride = padded_stride(box.width(), 1);
    for (int top = box.y1; top < box.y2; top += band_height) {
        if (pacer)
            pacer->pause_if_due();
        const Box band{box.x1, top, box.x2, std::min(top + band_height, box.y2)};
        const Mapping pixels = source.map(band);
        std::size_t place = (top - box.y1) * stride;
        for (Pixel plane = std::bit_floor(planes); plane != 0; plane >>= 1) {
            if (planes & plane) {
                read_plane(pixels.raw(), band, plane, target.subspan(place, band.height() * stride));
                place += box.height() * stride;
            }
        }
    }
}

} // namespace render
