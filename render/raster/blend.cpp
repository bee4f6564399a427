#include "render/raster/blend.hpp"

#include "render/raster/sources.hpp"

#include <array>

namespace render::raster {
namespace {

/// Two inks, laid out for a word or a vector of words.
template <class Value, bool Opaque>
struct Mixer {
    Value keep;
    Value keep_change;
    Value flip;
    Value flip_change;

    template <class Word>
    static Mixer of(const Inks& inks)
    {
        const auto spread = [](Pixel pixel) -> Value { return Value{} + static_cast<Word>(pixel); };
        return {spread(inks.zero.keep), spread(inks.zero.keep ^ inks.one.keep), spread(inks.zero.flip),
                spread(inks.zero.flip ^ inks.one.flip)};
    }

    Value mixed(const std::uint8_t* pixels, Value source) const
    {
        const Value flipped = flip ^ (source & flip_change);
        if constexpr (Opaque)
            return flipped;
        else
            return (load<Value>(pixels) & (keep ^ (source & keep_change))) ^ flipped;
    }
};

template <class Word, bool Opaque, class Source>
void blend_words(Target target, const Inks& inks, Source source)
{
    const auto wide = Mixer<Lanes<Word>, Opaque>::template of<Word>(inks);
    const auto narrow = Mixer<Word, Opaque>::template of<Word>(inks);
    for (int y = 0; y < target.size.height; ++y) {
        auto reader = source.next_row();
        std::uint8_t* pixels = target.row(y) + target.x * sizeof(Word);
        for (int left = target.size.width; left > 0; left -= 32) {
            int count = std::min(left, 32);
            auto&& block = reader.take(count);
            for (; count >= lane_count<Word>; count -= lane_count<Word>, pixels += sizeof(Lanes<Word>))
                store(pixels, wide.mixed(pixels, block.template lanes<Word>()));
            for (; count > 0; --count, pixels += sizeof(Word))
                store(pixels, narrow.mixed(pixels, block.template single<Word>()));
        }
    }
}

template <class Word, class Source>
void blend_words(const Target& target, const Inks& inks, const Source& source)
{
    if (inks.opaque())
        blend_words<Word, true>(target, inks, source);
    else
        blend_words<Word, false>(target, inks, source);
}

template <class Source>
void blend_bits(Target target, const Inks& inks, Source source)
{
    const auto mixer = Mixer<std::uint32_t, false>::of<std::uint32_t>(inks);
    for (int y = 0; y < target.size.height; ++y) {
        auto reader = source.next_row();
        std::uint8_t* word = target.row(y) + target.x / 32 * 4;
        for (int left = target.size.width, shift = target.x % 32; left > 0; word += 4, shift = 0) {
            const int count = std::min(left, 32 - shift);
            const auto old = load<std::uint32_t>(word);
            const std::uint32_t changes = old ^ mixer.mixed(word, reader.take(count).bits << shift);
            store(word, old ^ (changes & low_bits(count) << shift));
            left -= count;
        }
    }
}

template <class Source>
void blend(const Target& target, const Inks& inks, const Source& source)
{
    if (target.bits_per_pixel == 1)
        blend_bits(target, inks, source);
    else
        with_word(target.bits_per_pixel, [&]<class Word>(Word) { blend_words<Word>(target, inks, source); });
}

/// Tiles narrower than this are first repeated along a line.
constexpr int narrow_tile = 64;

void blend_wide_tile(const Target& target, const Inks& inks, const ImageView& tile, Point phase)
{
    for (int y = 0, from_y = phase.y; y < target.size.height; from_y = 0) {
        const int height = std::min(tile.size.height - from_y, target.size.height - y);
        for (int x = 0, from_x = phase.x; x < target.size.width; from_x = 0) {
            const int width = std::min(tile.size.width - from_x, target.size.width - x);
            blend_image({target.row(y), target.stride, target.x + x, {width, height}, target.bits_per_pixel}, inks,
                        SourceRows::of(tile, {from_x, from_y}));
            x += width;
        }
        y += height;
    }
}

void blend_narrow_tile(const Target& target, const Inks& inks, const ImageView& tile, Point phase)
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
        blend_wide_tile({target.row(y), target.stride * rows, target.x, size, target.bits_per_pixel}, inks,
                        {line.data(), 0, {length / pixel_size, size.height}, tile.depth}, {phase.x, 0});
    }
}

Point phase_in(const ImageView& pattern, Point from)
{
    return {wrap(from.x, pattern.size.width), wrap(from.y, pattern.size.height)};
}

} // namespace

void blend_solid(const Target& target, Ink ink)
{
    if (ink.keep == 0 && target.bits_per_pixel == 32) {
        const Target rows = target;
        for (int y = 0; y < rows.size.height; ++y)
            set_pixels(rows.row(y) + rows.x * sizeof(Pixel), rows.size.width, ink.flip);
    } else {
        blend(target, {ink, ink}, SolidSource{});
    }
}

void blend_bitmap(const Target& target, const Inks& inks, const SourceRows& bitmap)
{
    blend(target, inks, BitmapSource{bitmap});
}

void blend_image(const Target& target, const Inks& inks, const SourceRows& image)
{
    const int pixel_size = target.bits_per_pixel / 8;
    if (pixel_size == 0) {
        blend_bitmap(target, inks, image);
    } else if (inks.copies()) {
        for (int y = 0; y < target.size.height; ++y)
            std::memmove(target.row(y) + target.x * pixel_size, image.row(y) + image.x * pixel_size,
                         target.size.width * pixel_size);
    } else {
        with_word(target.bits_per_pixel,
                  [&]<class Word>(Word) { blend_words<Word>(target, inks, PixelSource<Word>{image}); });
    }
}

void blend_stipple(const Target& target, const Inks& inks, const ImageView& stipple, Point from)
{
    blend(target, inks, StippleSource{stipple, phase_in(stipple, from)});
}

void blend_tile(const Target& target, const Inks& inks, const ImageView& tile, Point from)
{
    if (target.bits_per_pixel == 1)
        blend_stipple(target, inks, tile, from);
    else if (tile.size.width < narrow_tile && target.size.width > 2 * tile.size.width)
        blend_narrow_tile(target, inks, tile, phase_in(tile, from));
    else
        blend_wide_tile(target, inks, tile, phase_in(tile, from));
}

} // namespace render::raster
