/// These kernels draw the core protocol's text, in one colour on pixels of 32 bits.
namespace render::simd::HWY_NAMESPACE {

HWY_INLINE void draw_glyph(Target target, Pixel color, ImageView glyph, Point place)
{
    std::uint8_t* corner = target.row(place.y) + (target.x + place.x) * std::ptrdiff_t{sizeof(Pixel)};
    const auto draw_columns = [&](auto part, int x) XEBEC_KERNEL {
        const std::uint8_t* word = glyph.data + x / 32 * 4;
        std::uint8_t* pixels = corner + x * sizeof(Pixel);
        for (int left = glyph.size.height; left > 0; --left, word += glyph.stride, pixels += target.stride)
            part.store_where(raster::load<std::uint32_t>(word) >> x % 32, pixels, hn::Set(part.tag, color));
    };
    if (glyph.size.width <= 8)
        for_each_part<Pixel, 8>(0, glyph.size.width, draw_columns);
    else
        for_each_part<Pixel>(0, glyph.size.width, draw_columns);
}

/// Gathers glyphs in one bitmap, which can be drawn without masked stores. Its words run down columns of 32 pixels, as
/// those of a narrow glyph do, so that a vector holds several rows.
class GlyphLine {
public:
    static bool fits(Size size) { return words_for(size) <= capacity; }
    static bool takes(const ImageView& glyph) { return glyph.stride == sizeof(std::uint32_t); }

    explicit GlyphLine(Size size) : rows_{size.height + lanes} { std::fill_n(words_.begin(), words_for(size), 0); }

    HWY_INLINE void add(ImageView glyph, Point place)
    {
        const int shift = place.x % 32;
        std::uint32_t* column = &words_[place.x / 32 * rows_ + place.y];
        for_each_part<std::uint32_t>(0, glyph.size.height, [&](auto part, int y) XEBEC_KERNEL {
            const auto tag = part.tag;
            const auto rows = hn::And(part.load(glyph.row(y)), hn::Set(tag, raster::low_bits(glyph.size.width)));
            const auto put = [&](std::uint32_t* to, auto bits)
                                 XEBEC_KERNEL { hn::StoreU(hn::Or(hn::LoadU(tag, to), bits), tag, to); };
            put(column + y, hn::ShiftLeftSame(rows, shift));
            put(column + rows_ + y, hn::ShiftRightSame(hn::ShiftRight<1>(rows), 31 - shift));
        });
    }

    HWY_INLINE void draw(Target target, Pixel color) const
    {
        const RopMaskPair mask_pair{{0, color}, {}};
        for (int x = 0; x < target.size.width; x += 32) {
            const std::uint32_t* column = &words_[x / 32 * rows_];
            for (int y = 0; y < target.size.height; ++y)
                if (column[y] != 0)
                    blend_row<Pixel, false>(target.row(y) + (target.x + x) * sizeof(Pixel),
                                            std::min(32, target.size.width - x), mask_pair, OneWord{column[y]});
        }
    }

private:
    struct OneWord {
        std::uint32_t bits;

        std::uint32_t take(int /*count*/) const { return bits; }
    };

    static constexpr int lanes = Whole<Tag<std::uint32_t>>::count;
    static constexpr int capacity = 2048;

    /// Returns the number of words for a size, with room for whole vectors below the last row, and for what spills over
    /// from the last column.
    static int words_for(Size size) { return (size.width / 32 + 2) * (size.height + lanes); }

    int rows_;
    std::array<std::uint32_t, capacity> words_;
};

[[gnu::flatten]] inline void glyphs(const Target& whole, Pixel color, std::span<const PlacedBitmap> all, Point origin)
{
    const Target target = whole;
    if (masks_quickly || !GlyphLine::fits(target.size)) {
        for (const auto [glyph, x, y] : all)
            draw_glyph(target, color, *glyph, origin + Point{x, y});
        return;
    }
    GlyphLine line{target.size};
    for (const auto [glyph, x, y] : all) {
        if (GlyphLine::takes(*glyph))
            line.add(*glyph, origin + Point{x, y});
        else
            draw_glyph(target, color, *glyph, origin + Point{x, y});
    }
    line.draw(target, color);
}

} // namespace render::simd::HWY_NAMESPACE
