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

template <class Word, bool Opaque>
HWY_INLINE void fill_solid(Target part, Ink ink)
{
    std::uint8_t* row = part.first_row + part.x * sizeof(Word);
    for (int left = part.size.height; left > 0; --left, row += part.stride) {
        if (part.size.width == 1)
            raster::store<Word>(row, Opaque ? ink.flip : (raster::load<Word>(row) & ink.keep) ^ ink.flip);
        else
            blend_row<Word, Opaque>(row, part.size.width, {ink, ink}, raster::SolidSource{});
    }
}

template <class Word, bool Opaque>
HWY_INLINE void fill_tiled(Target part, Inks inks, ImageView tile, Point phase)
{
    for (int y = 0; y < part.size.height; ++y) {
        for (int x = 0, from = phase.x; x < part.size.width; from = 0) {
            const int width = std::min(tile.size.width - from, part.size.width - x);
            blend_row<Word, Opaque>(part.row(y) + (part.x + x) * sizeof(Word), width, inks,
                                    tile.row(phase.y) + from * sizeof(Word));
            x += width;
        }
        if (++phase.y == tile.size.height)
            phase.y = 0;
    }
}

template <class Word, bool Opaque>
HWY_INLINE void fill_stippled(Target part, Inks inks, raster::StippleSource source)
{
    for (int y = 0; y < part.size.height; ++y)
        blend_row<Word, Opaque>(part.row(y) + part.x * sizeof(Word), part.size.width, inks, source.next_row());
}

/// Calls `fill(part, corner)` for what lies within the target of each box, and returns a box around all that.
template <class Fill>
HWY_INLINE Box for_each_box(Target target, std::span<const Box> all, Point origin, Fill fill)
{
    Box touched = Box::inside_out();
    for (const Box& each : all) {
        const Box box = (each + origin) & Box::at({}, target.size);
        if (box.empty())
            continue;
        touched.extend(box);
        fill(target.part(box), box.corner());
    }
    return touched;
}

[[gnu::flatten]] inline Box boxes(const Target& target, const Inks& given_inks, const Pattern& given_pattern,
                                  std::span<const Box> all, Point origin)
{
    const Inks inks = given_inks;
    const Pattern pattern = given_pattern;
    const auto phase_at = [&](Point corner) {
        const auto wrap = [](unsigned place, unsigned period) { return static_cast<int>(place % period); };
        return Point{wrap(corner.x + pattern.phase.x, pattern.image.size.width),
                     wrap(corner.y + pattern.phase.y, pattern.image.size.height)};
    };

    Box touched;
    const bool is_solid = pattern.style == FillStyle::solid;
    with_types(target.bits_per_pixel, is_solid ? inks.one.keep == 0 : inks.opaque(),
               [&]<class Word>(Word, auto opaque) HWY_ATTR {
                   if (is_solid)
                       touched = for_each_box(target, all, origin, [&](Target part, Point) HWY_ATTR {
                           fill_solid<Word, opaque>(part, inks.one);
                       });
                   else if (pattern.style == FillStyle::tiled)
                       touched = for_each_box(target, all, origin, [&](Target part, Point corner) HWY_ATTR {
                           fill_tiled<Word, opaque>(part, inks, pattern.image, phase_at(corner));
                       });
                   else
                       touched = for_each_box(target, all, origin, [&](Target part, Point corner) HWY_ATTR {
                           fill_stippled<Word, opaque>(part, inks, {pattern.image, phase_at(corner)});
                       });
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
