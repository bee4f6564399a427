/// These kernels do the most common operations of RENDER, with the same results as pixman's to the last bit.
namespace render::simd::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR
template <class D, class V>
HWY_INLINE V bytewise(D tag, V a, V b, auto operation)
{
    Pixel result = 0;
    for (int shift = 0; shift < 32; shift += 8)
        result |= operation(hn::GetLane(a) >> shift & 0xff, hn::GetLane(b) >> shift & 0xff) << shift;
    return hn::Set(tag, result);
}

template <class D, class V>
HWY_INLINE V multiply(D tag, V a, V b)
{
    return bytewise(tag, a, b, [](Pixel x, Pixel y) { return (x * y + 0x80) * 0x101 >> 16; });
}

template <class D, class V>
HWY_INLINE V saturated_sum(D tag, V a, V b)
{
    return bytewise(tag, a, b, [](Pixel x, Pixel y) { return std::min<Pixel>(x + y, 0xff); });
}

template <int Byte, class D, class V>
HWY_INLINE V in_every_channel(D tag, V pixels)
{
    return hn::Set(tag, (hn::GetLane(pixels) >> 8 * Byte & 0xff) * 0x01010101);
}
#else
/// Multiplies each byte of one vector by the same byte of the other, as fractions of 255.
template <class D, class V>
HWY_INLINE V multiply(D tag, V a, V b)
{
    const hn::Repartition<std::uint16_t, D> halves;
    const auto product = [&](auto x, auto y) XEBEC_KERNEL {
        return hn::MulHigh(hn::Add(hn::Mul(x, y), hn::Set(halves, 0x80)), hn::Set(halves, 0x101));
    };
    const auto x = hn::BitCast(halves, a);
    const auto y = hn::BitCast(halves, b);
    const auto low_byte = hn::Set(halves, 0xff);
    return hn::BitCast(tag, hn::Or(product(hn::And(x, low_byte), hn::And(y, low_byte)),
                                   hn::ShiftLeft<8>(product(hn::ShiftRight<8>(x), hn::ShiftRight<8>(y)))));
}

template <class D, class V>
HWY_INLINE V saturated_sum(D tag, V a, V b)
{
    const hn::Repartition<std::uint8_t, D> bytes;
    return hn::BitCast(tag, hn::SaturatedAdd(hn::BitCast(bytes, a), hn::BitCast(bytes, b)));
}

/// Copies one byte of each pixel to all of its channels.
template <int Byte, class D, class V>
HWY_INLINE V in_every_channel(D tag, V pixels)
{
    constexpr Pixel each = 0x01010101;
    alignas(16) static constexpr std::array<Pixel, 4> places{Byte * each, (Byte + 4) * each, (Byte + 8) * each,
                                                             (Byte + 12) * each};
    return hn::TableLookupBytes(pixels, hn::LoadDup128(tag, places.data()));
}
#endif

constexpr int alpha_byte = 3;

/// Applies RENDER's Over, where each channel of the source has its own alpha.
template <class Part, class V>
HWY_INLINE void put_over(Part part, std::uint8_t* pixels, V color, V alpha)
{
    part.store(pixels, saturated_sum(part.tag, color, multiply(part.tag, part.load(pixels), hn::Not(alpha))));
}

template <class Part, class V>
HWY_INLINE void put_over(Part part, std::uint8_t* pixels, V color)
{
    if (hn::AllTrue(part.tag, hn::Eq(hn::ShiftRight<24>(color), hn::Set(part.tag, 0xff))))
        part.store(pixels, color);
    else
        put_over(part, pixels, color, in_every_channel<alpha_byte>(part.tag, color));
}

/// Each lane of `share` says how much of the colour its pixel gets, out of 255.
template <class Part, class V>
HWY_INLINE void put_share_over(Part part, std::uint8_t* pixels, V color, V share)
{
    color = multiply(part.tag, color, in_every_channel<0>(part.tag, share));
    put_over(part, pixels, color, in_every_channel<alpha_byte>(part.tag, color));
}

enum class Masking { none, color, alphas, channels };

template <bool HasPixels, Masking Mask>
[[gnu::flatten]] void over_rows(raster::Target target, Layer source, Layer mask)
{
    const Pixel forced_alpha = source.kind == Layer::Kind::opaque_pixels ? 0xff000000 : 0;
    for (int y = 0; y < target.size.height; ++y) {
        std::uint8_t* row = target.row(y) + target.x * sizeof(Pixel);
        const std::ptrdiff_t next_row = next_row_of(target, y);
        for_each_part_of<Pixel>(row, target.size.width, [&](auto part, int x) XEBEC_KERNEL {
            const auto tag = part.tag;
            const auto pixels_of = [&](const Layer& layer) XEBEC_KERNEL {
                return part.load(layer.rows.row(y) + (layer.rows.x + x) * sizeof(Pixel));
            };
            auto color = hn::Set(tag, source.color);
            if constexpr (HasPixels)
                color = hn::Or(pixels_of(source), hn::Set(tag, forced_alpha));
            std::uint8_t* pixels = row + x * sizeof(Pixel);
            if constexpr (Mask == Masking::none) {
                if (HasPixels && hn::AllTrue(tag, hn::Eq(color, hn::Zero(tag))))
                    return;
                prefetch(pixels, next_row);
                put_over(part, pixels, color);
            } else if constexpr (Mask == Masking::channels) {
                if (hn::AllTrue(tag, hn::Eq(pixels_of(mask), hn::Zero(tag))))
                    return;
                prefetch(pixels, next_row);
                const auto alpha = in_every_channel<alpha_byte>(tag, color);
                put_over(part, pixels, multiply(tag, color, pixels_of(mask)), multiply(tag, alpha, pixels_of(mask)));
            } else {
                auto share = hn::Set(tag, mask.color >> 24);
                if constexpr (Mask == Masking::alphas) {
                    share = part.load_bytes(mask.rows.row(y) + mask.rows.x + x);
                    // Most of the mask of a shape or of text is empty, and most of the rest of a shape's is full.
                    if (hn::AllTrue(tag, hn::Eq(share, hn::Zero(tag))))
                        return;
                    prefetch(pixels, next_row);
                    if (hn::AllTrue(tag, hn::Eq(share, hn::Set(tag, 0xff))))
                        return put_over(part, pixels, color);
                }
                put_share_over(part, pixels, color, share);
            }
        });
    }
}

template <bool HasPixels>
void over_through(const raster::Target& target, const Layer& source, const Layer& mask)
{
    if (mask.kind == Layer::Kind::alphas)
        over_rows<HasPixels, Masking::alphas>(target, source, mask);
    else if (mask.kind != Layer::Kind::color)
        over_rows<HasPixels, Masking::channels>(target, source, mask);
    else if (mask.color >> 24 != 0xff)
        over_rows<HasPixels, Masking::color>(target, source, mask);
    else
        over_rows<HasPixels, Masking::none>(target, source, mask);
}

inline void over(const raster::Target& target, const Layer& source, const Layer& mask)
{
    (source.kind == Layer::Kind::color ? over_through<false> : over_through<true>)(target, source, mask);
}

[[gnu::flatten]] inline void add(const raster::Target& whole, std::span<const PlacedBitmap> images, Point origin)
{
    const raster::Target target = whole;
    const int size = target.bits_per_pixel / 8;
    for (const PlacedBitmap& placed : images) {
        const ImageView image = *placed.bitmap;
        const Point corner = origin + Point{placed.x, placed.y};
        const Box box = (image.bounds() + corner) & Box::at({}, target.size);
        if (box.empty())
            continue;
        std::uint8_t* const sums = target.row(box.y1) + (target.x + box.x1) * size;
        const std::uint8_t* const terms = image.row(box.y1 - corner.y) + (box.x1 - corner.x) * size;
        const auto add_part = [&](auto part, int x, int y) XEBEC_KERNEL {
            std::uint8_t* const sum = sums + y * target.stride + x;
            part.store(sum, hn::SaturatedAdd(part.load(sum), part.load(terms + y * image.stride + x)));
        };
        const auto add_column = [&](auto part, int x) XEBEC_KERNEL {
            for (int y = 0; y < box.height(); ++y)
                add_part(part, x, y);
        };
        const int width = box.width() * size;
        if (!masks_quickly)
            for (int y = 0; y < box.height(); ++y)
                for_each_part_of<std::uint8_t, 16>(sums + y * target.stride, width,
                                                   [&](auto part, int x) XEBEC_KERNEL { add_part(part, x, y); });
        else if (width <= 16)
            for_each_part<std::uint8_t, 16>(0, width, add_column);
        else
            for_each_part<std::uint8_t, 64>(0, width, add_column);
    }
}

} // namespace render::simd::HWY_NAMESPACE
