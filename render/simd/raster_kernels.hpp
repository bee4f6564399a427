/// The core protocol's raster operations. Arguments are copied, since a store of pixels could change them otherwise.
namespace render::simd::HWY_NAMESPACE {

using raster::Ink;
using raster::Inks;
using raster::SourceRows;
using raster::Target;

/// Pixels of the target's own size, which choose between the inks bit by bit.
struct PixelSource {
    SourceRows rows;
    int pixel_size;
    int y = 0;

    const std::uint8_t* next_row() { return rows.row(y++) + rows.x * pixel_size; }
};

template <class Part, class Reader>
HWY_INLINE auto take(Part part, Reader& reader, int x)
{
    if constexpr (std::is_pointer_v<Reader>)
        return part.load(reader + x * sizeof(typename Part::Word));
    else if constexpr (std::is_same_v<Reader, raster::SolidSource>)
        return hn::Not(hn::Zero(part.tag));
    else
        return hn::VecFromMask(part.tag, mask_of(part.tag, reader.take(part.count)));
}

/// The one kernel for every function, plane mask and fill style.
template <class Word, bool Opaque, class Reader>
HWY_INLINE void blend_row(std::uint8_t* row, int width, const Inks& inks, Reader reader)
{
    for_each_part_of<Word>(row, width, [&](auto part, int x) HWY_ATTR {
        const auto source = take(part, reader, x);
        const auto chosen = [&](Pixel one, Pixel zero) HWY_ATTR {
            return hn::Xor(hn::Set(part.tag, static_cast<Word>(zero)),
                           hn::And(source, hn::Set(part.tag, static_cast<Word>(zero ^ one))));
        };
        std::uint8_t* pixels = row + x * sizeof(Word);
        auto result = chosen(inks.one.flip, inks.zero.flip);
        if constexpr (!Opaque)
            result = hn::Xor(result, hn::And(part.load(pixels), chosen(inks.one.keep, inks.zero.keep)));
        part.store(pixels, result);
    });
}

/// Calls `visit` with a pixel's type, and with whether the inks are opaque as a type.
template <class Visitor>
HWY_INLINE void with_types(int bits_per_pixel, bool opaque, Visitor visit)
{
    if (bits_per_pixel == 32 && opaque)
        visit(std::uint32_t{}, std::true_type{});
    else if (bits_per_pixel == 32)
        visit(std::uint32_t{}, std::false_type{});
    else if (bits_per_pixel == 16 && opaque)
        visit(std::uint16_t{}, std::true_type{});
    else if (bits_per_pixel == 16)
        visit(std::uint16_t{}, std::false_type{});
    else if (opaque)
        visit(std::uint8_t{}, std::true_type{});
    else
        visit(std::uint8_t{}, std::false_type{});
}

template <class Source>
HWY_INLINE void blend(Target target, Inks inks, Source source)
{
    with_types(target.bits_per_pixel, inks.opaque(), [&]<class Word>(Word, auto opaque) HWY_ATTR {
        for (int y = 0; y < target.size.height; ++y)
            blend_row<Word, opaque>(target.row(y) + target.x * sizeof(Word), target.size.width, inks,
                                    source.next_row());
    });
}

[[gnu::flatten]] inline void solid(const Target& target, Ink ink)
{
    blend(target, {ink, ink}, raster::SolidSource{});
}

[[gnu::flatten]] inline void bitmap(const Target& target, const Inks& inks, const raster::BitmapSource& source)
{
    blend(target, inks, source);
}

[[gnu::flatten]] inline void stipple(const Target& target, const Inks& inks, const raster::StippleSource& source)
{
    blend(target, inks, source);
}

[[gnu::flatten]] inline void image(const Target& target, const Inks& inks, const SourceRows& rows)
{
    blend(target, inks, PixelSource{rows, target.bits_per_pixel / 8});
}

[[gnu::flatten]] inline Box spans(const Target& whole, Ink ink, std::span<const Span> all, Point origin)
{
    const Target target = whole;
    Box touched{target.size.width, target.size.height, 0, 0};
    with_types(target.bits_per_pixel, ink.keep == 0, [&]<class Word>(Word, auto opaque) HWY_ATTR {
        for (const Span& span : all) {
            const int y = span.y + origin.y;
            const int x1 = std::max(span.x1 + origin.x, 0);
            const int x2 = std::min(span.x2 + origin.x, target.size.width);
            if (x1 >= x2 || y < 0 || y >= target.size.height)
                continue;
            touched = {std::min(touched.x1, x1), std::min(touched.y1, y), std::max(touched.x2, x2),
                       std::max(touched.y2, y + 1)};
            blend_row<Word, opaque>(target.row(y) + (target.x + x1) * sizeof(Word), x2 - x1, {ink, ink},
                                    raster::SolidSource{});
        }
    });
    return touched;
}

[[gnu::flatten]] inline void glyphs(const Target& whole, Pixel color, std::span<const PlacedBitmap> all, Point origin)
{
    const Target target = whole;
    for (const PlacedBitmap& placed : all) {
        const ImageView glyph = *placed.bitmap;
        std::uint8_t* corner =
            target.row(placed.y + origin.y) + (target.x + placed.x + origin.x) * std::ptrdiff_t{sizeof(Pixel)};
        const auto draw_columns = [&](auto part, int x) HWY_ATTR {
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
}

[[gnu::flatten]] inline void plane(const ImageView& pixels, const Box& box, Pixel bit, std::uint8_t* bitmap)
{
    with_types(bits_per_pixel(pixels.depth), true, [&]<class Word>(Word, auto) HWY_ATTR {
        for (int y = box.y1; y < box.y2; ++y) {
            for (int left = box.x1; left < box.x2; left += 32, bitmap += 4) {
                const std::uint8_t* first = pixels.row(y) + left * sizeof(Word);
                std::uint32_t word = 0;
                for_each_part<Word>(0, std::min(32, box.x2 - left), [&](auto part, int x) HWY_ATTR {
                    std::uint64_t bits = 0;
                    const auto is_set =
                        hn::TestBit(part.load(first + x * sizeof(Word)), hn::Set(part.tag, static_cast<Word>(bit)));
                    hn::StoreMaskBits(part.tag, is_set, reinterpret_cast<std::uint8_t*>(&bits));
                    word |= bits << x;
                });
                raster::store(bitmap, word);
            }
        }
    });
}

} // namespace render::simd::HWY_NAMESPACE
