#include "render/software/raster/blend.hpp"

#include "render/software/raster/second_core.hpp"
#include "render/software/simd/kernels.hpp"

#include <array>

namespace render::raster {
namespace {

template <class Source>
void blend_bits(Target target, const RopMaskPair& mask_pair, Source source)
{
    const auto chosen = [](std::uint32_t bits, Pixel one, Pixel zero) { return zero ^ (bits & (zero ^ one)); };
    for (int y = 0; y < target.size.height; ++y) {
        auto reader = source.next_row();
        std::uint8_t* word = target.row(y) + target.x / 32 * 4;
        for (int left = target.size.width, shift = target.x % 32; left > 0; word += 4, shift = 0) {
            const int count = std::min(left, 32 - shift);
            const std::uint32_t bits = reader.take(count) << shift;
            const auto old = load<std::uint32_t>(word);
            const auto mixed = (old & chosen(bits, mask_pair.one.and_mask, mask_pair.zero.and_mask)) ^
                               chosen(bits, mask_pair.one.xor_mask, mask_pair.zero.xor_mask);
            store(word, old ^ ((old ^ mixed) & low_bits(count) << shift));
            left -= count;
        }
    }
}

/// Whether any row of one lies between the first and the last row of the other.
bool are_interleaved(const Target& target, const SourceRows& image)
{
    const auto addresses = [&](const auto& rows) {
        return std::minmax({reinterpret_cast<std::uintptr_t>(rows.row(0)),
                            reinterpret_cast<std::uintptr_t>(rows.row(target.size.height - 1))});
    };
    return addresses(target).first <= addresses(image).second && addresses(image).first <= addresses(target).second;
}

/// For a source that is some rows further on in the target's own buffer.
void scroll(const Target& target, const RopMaskPair& mask_pair, const SourceRows& image)
{
    const auto draw = simd::kernels().image;
    const std::ptrdiff_t lead =
        target.stride == image.stride ? (image.first_row - target.first_row) / target.stride : 0;
    if (!is_worth_sharing(target) || lead <= 0 || lead > target.size.height / 8)
        return draw(target, mask_pair, image);

    // The upper half ends by reading rows that the lower half starts by overwriting, so those are set aside.
    const int middle = target.size.height / 2;
    const int seam = middle - static_cast<int>(lead);
    const WritableMapping aside = Buffer{{target.size.width, middle - seam}, target.bits_per_pixel}.map_for_writing();
    draw(Target::of(aside, aside.bounds()), RopMaskPair::for_images({}, aside.depth()), image.from({0, seam}));
    share_out(target, [&](const Target& part, Point corner) {
        draw(corner.y == 0 ? part.rows(0, seam) : part, mask_pair, image.from(corner));
        if (corner.y == 0)
            draw(part.rows(seam, middle), mask_pair, SourceRows::of(aside.raw(), {}));
    });
}

/// A copy of a whole frame would push its own start out of most caches, so it saves nothing to read the target first.
bool is_worth_streaming(const Target& target, const RopMaskPair& mask_pair)
{
    constexpr std::int64_t fewest_pixels = 3 << 19;
    return std::int64_t{target.size.width} * target.size.height >= fewest_pixels && target.bits_per_pixel == 32 &&
           mask_pair.copies();
}

/// Tiles narrower than this are first repeated along a line.
constexpr int narrow_tile = 64;

void blend_wide_tile(const Target& target, const RopMaskPair& mask_pair, const ImageView& tile, Point phase)
{
    for (int y = 0, from_y = phase.y; y < target.size.height; from_y = 0) {
        const int height = std::min(tile.size.height - from_y, target.size.height - y);
        for (int x = 0, from_x = phase.x; x < target.size.width; from_x = 0) {
            const int width = std::min(tile.size.width - from_x, target.size.width - x);
            simd::kernels().image({target.row(y), target.stride, target.x + x, {width, height}, target.bits_per_pixel},
                                  mask_pair, SourceRows::of(tile, {from_x, from_y}));
            x += width;
        }
        y += height;
    }
}

void blend_narrow_tile(const Target& target, const RopMaskPair& mask_pair, const ImageView& tile, Point phase)
{
    std::array<std::uint8_t, 4096> line;
    const int pixel_size = target.bits_per_pixel / 8;
    const int period = tile.size.width * pixel_size;
    const int length = std::min<int>(line.size() / period * period, (phase.x + target.size.width) * pixel_size);
    const int rows = tile.size.height;
    for (int y = 0; y < std::min(rows, target.size.height); ++y) {
        std::memcpy(line.data(), tile.row((phase.y + y) % rows), period);
        for (int filled = period; filled < length; filled *= 2)
            std::memcpy(line.data() + filled, line.data(), std::min(filled, length - filled));
        const Size size{target.size.width, (target.size.height - y + rows - 1) / rows};
        blend_wide_tile({target.row(y), target.stride * rows, target.x, size, target.bits_per_pixel}, mask_pair,
                        {line.data(), 0, {length / pixel_size, size.height}, tile.depth}, {phase.x, 0});
    }
}

} // namespace

void blend_solid(const Target& target, RopMasks masks)
{
    if (target.bits_per_pixel == 1)
        return blend_bits(target, {masks, masks}, SolidSource{});
    share_out(target, [masks](const Target& part, Point) { simd::kernels().solid(part, masks); });
}

void blend_bitmap(const Target& target, const RopMaskPair& mask_pair, const SourceRows& bitmap)
{
    if (target.bits_per_pixel == 1)
        return blend_bits(target, mask_pair, BitmapSource{bitmap});
    share_out(target, [&](const Target& part, Point corner) {
        simd::kernels().bitmap(part, mask_pair, {bitmap.from(corner)});
    });
}

void blend_image(const Target& target, const RopMaskPair& mask_pair, const SourceRows& image)
{
    const int pixel_size = target.bits_per_pixel / 8;
    if (pixel_size == 0)
        return blend_bitmap(target, mask_pair, image);
    const auto move_rows = [&](const Target& part, Point corner) {
        for (int y = 0; y < part.size.height; ++y)
            std::memmove(part.row(y) + part.x * pixel_size, image.row(corner.y + y) + image.x * pixel_size,
                         part.size.width * pixel_size);
    };
    const auto blend_rows = [&](const Target& part, Point corner) {
        simd::kernels().image(part, mask_pair, image.from(corner));
    };
    const bool is_apart = std::abs(target.x - image.x) >= target.size.width;
    if (is_worth_streaming(target, mask_pair) && !are_interleaved(target, image))
        share_out(target, [&](const Target& part, Point corner) { simd::kernels().stream(part, image.from(corner)); });
    else if (is_apart || !are_interleaved(target, image))
        share_out(target, blend_rows);
    else if (target.first_row == image.first_row)
        share_out(target, move_rows);
    else
        scroll(target, mask_pair, image);
}

void blend_stipple(const Target& target, const RopMaskPair& mask_pair, const ImageView& stipple, Point from)
{
    if (target.bits_per_pixel == 1)
        return blend_bits(target, mask_pair, StippleSource{stipple, phase_in(stipple, from)});
    share_out(target, [&](const Target& part, Point corner) {
        simd::kernels().stipple(part, mask_pair, {stipple, phase_in(stipple, from + corner)});
    });
}

void blend_tile(const Target& target, const RopMaskPair& mask_pair, const ImageView& tile, Point from)
{
    if (target.bits_per_pixel == 1)
        blend_stipple(target, mask_pair, tile, from);
    else
        share_out(target, [&](const Target& part, Point corner) {
            const bool is_narrow = tile.size.width < narrow_tile && part.size.width > 2 * tile.size.width;
            (is_narrow ? blend_narrow_tile : blend_wide_tile)(part, mask_pair, tile, phase_in(tile, from + corner));
        });
}

} // namespace render::raster
