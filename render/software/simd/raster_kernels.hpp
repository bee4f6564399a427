/// These kernels do the core protocol's raster operations. Arguments are copied, since a store of pixels could change
/// them otherwise.
namespace render::simd::HWY_NAMESPACE {

using raster::RopMaskPair;
using raster::RopMasks;
using raster::SourceRows;
using raster::Target;

/// Yields pixels of the target's own size, which choose between the masks bit by bit.
struct PixelSource {
    SourceRows rows;
    int pixel_size;
    int y = 0;

    const std::uint8_t* next_row() { return rows.row(y++) + rows.x * pixel_size; }
};

/// Calls `visit(part, x, source)` for the parts of a row. The source has ones where a bit is to get the first masks.
template <class Word, class Reader, class Visitor>
HWY_INLINE void for_each_source(std::uint8_t* row, int width, Reader reader, Visitor visit)
{
    if constexpr (std::is_pointer_v<Reader>) {
        for_each_part_of<Word>(
            row, width, [&](auto part, int x) XEBEC_KERNEL { visit(part, x, part.load(reader + x * sizeof(Word))); });
    } else if constexpr (std::is_same_v<Reader, raster::SolidSource>) {
        for_each_part_of<Word>(row, width,
                               [&](auto part, int x) XEBEC_KERNEL { visit(part, x, hn::Not(hn::Zero(part.tag))); });
    } else if constexpr (masks_quickly) {
        for_each_part_of<Word>(row, width, [&](auto part, int x) XEBEC_KERNEL {
            visit(part, x, hn::VecFromMask(part.tag, mask_of(part.tag, reader.take(part.count))));
        });
    } else {
        const auto visit_word = [&](int left, int count) XEBEC_KERNEL {
            const std::uint32_t bits = reader.take(count);
            for_each_part_of_word<Word>(row + left * sizeof(Word), count, [&](auto part, int x) XEBEC_KERNEL {
                visit(part, left + x, hn::VecFromMask(part.tag, mask_of(part.tag, bits, x)));
            });
        };
        int left = 0;
        for (; left + 32 <= width; left += 32)
            visit_word(left, 32);
        if (left < width)
            visit_word(left, width - left);
    }
}

/// Blends one row. This one kernel serves every function, plane mask and fill style.
template <class Word, bool Opaque, class Reader>
HWY_INLINE void blend_row(std::uint8_t* row, int width, const RopMaskPair& mask_pair, Reader reader,
                          std::ptrdiff_t next_row = 0)
{
    for_each_source<Word>(row, width, reader, [&](auto part, int x, auto source) XEBEC_KERNEL {
        const auto chosen = [&](Pixel one, Pixel zero) XEBEC_KERNEL {
            return hn::Xor(hn::Set(part.tag, static_cast<Word>(zero)),
                           hn::And(source, hn::Set(part.tag, static_cast<Word>(zero ^ one))));
        };
        std::uint8_t* pixels = row + x * sizeof(Word);
        if (next_row != 0)
            prefetch(pixels, next_row);
        auto result = chosen(mask_pair.one.xor_mask, mask_pair.zero.xor_mask);
        if constexpr (!Opaque)
            result =
                hn::Xor(result, hn::And(part.load(pixels), chosen(mask_pair.one.and_mask, mask_pair.zero.and_mask)));
        part.store(pixels, result);
    });
}

/// Calls `visit` with a pixel's type, and with whether the masks are opaque as a type.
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
HWY_INLINE void blend(Target target, RopMaskPair mask_pair, Source source)
{
    with_types(target.bits_per_pixel, mask_pair.opaque(), [&]<class Word>(Word, auto opaque) XEBEC_KERNEL {
        for (int y = 0; y < target.size.height; ++y)
            blend_row<Word, opaque>(target.row(y) + target.x * sizeof(Word), target.size.width, mask_pair,
                                    source.next_row(), next_row_of(target, y));
    });
}

[[gnu::flatten]] inline void solid(const Target& target, RopMasks masks)
{
    blend(target, {masks, masks}, raster::SolidSource{});
}

[[gnu::flatten]] inline void bitmap(const Target& target, const RopMaskPair& mask_pair,
                                    const raster::BitmapSource& source)
{
    blend(target, mask_pair, source);
}

[[gnu::flatten]] inline void stipple(const Target& target, const RopMaskPair& mask_pair,
                                     const raster::StippleSource& source)
{
    blend(target, mask_pair, source);
}

[[gnu::flatten]] inline void image(const Target& target, const RopMaskPair& mask_pair, const SourceRows& rows)
{
    blend(target, mask_pair, PixelSource{rows, target.bits_per_pixel / 8});
}

[[gnu::flatten]] inline void stream(const Target& given, const SourceRows& rows)
{
    using Part = Whole<Tag<Pixel>>;
    constexpr int line = 64 / sizeof(Pixel);
    const Target target = given;
    const auto copy = [](std::uint8_t* to, const std::uint8_t* from, int first, int end) XEBEC_KERNEL {
        for_each_part<Pixel>(first, end, [&](auto part, int x) XEBEC_KERNEL {
            part.store(to + x * sizeof(Pixel), part.load(from + x * sizeof(Pixel)));
        });
    };
    for (int y = 0; y < target.size.height; ++y) {
        std::uint8_t* const to = target.row(y) + target.x * sizeof(Pixel);
        const std::uint8_t* const from = rows.row(y) + rows.x * sizeof(Pixel);
        const auto address = reinterpret_cast<std::uintptr_t>(to);
        // Only whole cache lines can bypass the cache. A client's pixels may be at any address.
        const int first = address % sizeof(Pixel) == 0
                              ? std::min(static_cast<int>(-address / sizeof(Pixel) % line), target.size.width)
                              : target.size.width;
        const int end = first + (target.size.width - first) / line * line;
        copy(to, from, 0, first);
        for (int x = first; x < end; x += Part::count)
            hn::Stream(Part::load(from + x * sizeof(Pixel)), Part::tag, reinterpret_cast<Pixel*>(to) + x);
        copy(to, from, end, target.size.width);
    }
    hwy::FlushStream();
}

/// Fills a row of at least one vector. Spans differ in length, and a store too many costs less than a mispredicted
/// branch, so it goes four at a time.
template <class Word>
HWY_INLINE void overwrite_row(std::uint8_t* row, int width, Pixel color)
{
    using Part = Whole<Tag<Word>>;
    constexpr std::ptrdiff_t word = sizeof(Word);
    const auto colors = hn::Set(Part::tag, static_cast<Word>(color));
    const std::ptrdiff_t last = (width - Part::count) * word;
    Part::store(row, colors);
    for (std::ptrdiff_t next = -past_boundary<Part>(row) * word; next < last;) {
#pragma GCC unroll 4
        for (int i = 0; i < 4; ++i)
            Part::store(row + std::min(next += Part::count * word, last), colors);
    }
}

template <class Word, bool Opaque>
HWY_INLINE void fill_solid(Target part, RopMasks masks)
{
    constexpr int lanes = Whole<Tag<Word>>::count;
    std::uint8_t* row = part.first_row + part.x * sizeof(Word);
    for (int left = part.size.height; left > 0; --left, row += part.stride) {
        if (part.size.width == 1)
            raster::store<Word>(row,
                                Opaque ? masks.xor_mask : (raster::load<Word>(row) & masks.and_mask) ^ masks.xor_mask);
        else if (Opaque && !masks_quickly && part.size.width > 2 * lanes)
            overwrite_row<Word>(row, part.size.width, masks.xor_mask);
        else
            blend_row<Word, Opaque>(row, part.size.width, {masks, masks}, raster::SolidSource{});
    }
}

template <class Word, bool Opaque>
HWY_INLINE void fill_tiled(Target part, RopMaskPair mask_pair, ImageView tile, Point phase)
{
    // One copy of the tile after another, so that rows of one width follow each other.
    const auto fill = [&](int height) XEBEC_KERNEL {
        for (int x = 0, from = phase.x; x < part.size.width; x += tile.size.width - from, from = 0) {
            const int width = std::min(tile.size.width - from, part.size.width - x);
            for (int y = 0, tile_y = phase.y; y < height; ++y, tile_y = tile_y + 1 == tile.size.height ? 0 : tile_y + 1)
                blend_row<Word, Opaque>(part.row(y) + (part.x + x) * sizeof(Word), width, mask_pair,
                                        tile.row(tile_y) + from * sizeof(Word));
        }
    };
    if (part.size.height == 1)
        fill(1);
    else
        fill(part.size.height);
}

template <class Word, bool Opaque>
HWY_INLINE void fill_stippled(Target part, RopMaskPair mask_pair, raster::StippleSource source)
{
    for (int y = 0; y < part.size.height; ++y)
        blend_row<Word, Opaque>(part.row(y) + part.x * sizeof(Word), part.size.width, mask_pair, source.next_row());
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

[[gnu::flatten]] inline Box boxes(const Target& target, const RopMaskPair& given_inks, const Pattern& given_pattern,
                                  std::span<const Box> all, Point origin)
{
    const RopMaskPair mask_pair = given_inks;
    const Pattern pattern = given_pattern;
    const auto phase_at = [&](Point corner) {
        const auto wrap = [](unsigned place, unsigned period) { return static_cast<int>(place % period); };
        return Point{wrap(corner.x + pattern.phase.x, pattern.image.size.width),
                     wrap(corner.y + pattern.phase.y, pattern.image.size.height)};
    };

    Box touched;
    const bool is_solid = pattern.style == FillStyle::solid;
    with_types(target.bits_per_pixel, is_solid ? mask_pair.one.and_mask == 0 : mask_pair.opaque(),
               [&]<class Word>(Word, auto opaque) XEBEC_KERNEL {
                   if (is_solid)
                       touched = for_each_box(target, all, origin, [&](Target part, Point) XEBEC_KERNEL {
                           fill_solid<Word, opaque>(part, mask_pair.one);
                       });
                   else if (pattern.style == FillStyle::tiled)
                       touched = for_each_box(target, all, origin, [&](Target part, Point corner) XEBEC_KERNEL {
                           fill_tiled<Word, opaque>(part, mask_pair, pattern.image, phase_at(corner));
                       });
                   else
                       touched = for_each_box(target, all, origin, [&](Target part, Point corner) XEBEC_KERNEL {
                           fill_stippled<Word, opaque>(part, mask_pair, {pattern.image, phase_at(corner)});
                       });
               });
    return touched;
}

[[gnu::flatten]] inline void plane(const ImageView& pixels, const Box& box, Pixel bit, std::uint8_t* bitmap)
{
    with_types(bits_per_pixel(pixels.depth), true, [&]<class Word>(Word, auto) XEBEC_KERNEL {
        for (int y = box.y1; y < box.y2; ++y) {
            for (int left = box.x1; left < box.x2; left += 32, bitmap += 4) {
                const std::uint8_t* first = pixels.row(y) + left * sizeof(Word);
                std::uint32_t word = 0;
                for_each_part<Word>(0, std::min(32, box.x2 - left), [&](auto part, int x) XEBEC_KERNEL {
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

[[gnu::flatten]] inline Box bounding_box(std::span<const Point> pixels)
{
    Box box = Box::inside_out();
    std::size_t done = 0;
#if HWY_TARGET != HWY_SCALAR
    // Even lanes hold x, and odd ones y.
    using Part = Whole<Tag<std::int32_t>>;
    auto least = hn::Set(Part::tag, INT_MAX);
    auto most = hn::Set(Part::tag, INT_MIN);
    for (; done + Part::count / 2 <= pixels.size(); done += Part::count / 2) {
        const auto some = Part::load(reinterpret_cast<const std::uint8_t*>(&pixels[done]));
        least = hn::Min(least, some);
        most = hn::Max(most, some);
    }
    std::array<std::int32_t, Part::count> lows, highs;
    hn::StoreU(least, Part::tag, lows.data());
    hn::StoreU(most, Part::tag, highs.data());
    for (int i = 0; i < Part::count; i += 2)
        box.extend({lows[i], lows[i + 1], highs[i] + 1, highs[i + 1] + 1});
#endif
    for (const Point pixel : pixels.subspan(done))
        box.extend(Box::at(pixel, {1, 1}));
    return box;
}

} // namespace render::simd::HWY_NAMESPACE
