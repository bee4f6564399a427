/// These kernels scale the planes of a YUV image and convert them to RGB. They work on whole vectors, so every array
/// of numbers has room for `video_padding` more than are used.
namespace render::simd::HWY_NAMESPACE {

using VideoTag = Tag<std::uint32_t, video_padding / 2>;
constexpr int video_lanes = Whole<VideoTag>::count;

#if HWY_TARGET == HWY_SCALAR
using LevelTag = hn::Rebind<std::uint16_t, VideoTag>;

/// Returns the levels in the upper halves of `at(x)`.
HWY_INLINE auto gather_levels(int x, const auto& at)
{
    return hn::Set(LevelTag{}, static_cast<std::uint16_t>(hn::GetLane(at(x)) >> 16));
}

/// Writes pixels from their lower and upper halves.
HWY_INLINE void store_halves(std::uint8_t* pixels, hn::Vec<LevelTag> lower, hn::Vec<LevelTag> upper)
{
    raster::store<Pixel>(pixels, hn::GetLane(lower) | Pixel{hn::GetLane(upper)} << 16);
}
#else
/// The even lanes stand for one vector of pixels and the odd lanes for the next, so no number ever changes lanes.
using LevelTag = hn::Repartition<std::uint16_t, VideoTag>;

HWY_INLINE auto gather_levels(int x, const auto& at)
{
    return hn::BitCast(
        LevelTag{}, hn::Or(hn::ShiftRight<16>(at(x)), hn::And(at(x + video_lanes), hn::Set(VideoTag{}, 0xffff0000))));
}

HWY_INLINE void store_halves(std::uint8_t* pixels, hn::Vec<LevelTag> lower, hn::Vec<LevelTag> upper)
{
    const VideoTag tag;
    const auto odd = hn::Set(tag, 0xffff0000);
    const auto lows = hn::BitCast(tag, lower);
    const auto highs = hn::BitCast(tag, upper);
    Whole<VideoTag>::store(pixels, hn::Or(hn::AndNot(odd, lows), hn::ShiftLeft<16>(highs)));
    Whole<VideoTag>::store(pixels + video_lanes * sizeof(Pixel), hn::Or(hn::ShiftRight<16>(lows), hn::And(odd, highs)));
}
#endif

constexpr int level_lanes = Whole<LevelTag>::count;

template <class Word>
HWY_INLINE void pair_every(const std::uint8_t* bytes, int count, std::uint32_t* pairs)
{
    const VideoTag tag;
    const auto samples_at = [&](int x) XEBEC_KERNEL {
        const auto words = Whole<hn::Rebind<Word, VideoTag>>::load(bytes + x * sizeof(Word));
        if constexpr (sizeof(Word) == 4)
            return hn::And(words, hn::Set(tag, 0xff));
        else
            return hn::And(hn::PromoteTo(tag, words), hn::Set(tag, 0xff));
    };
    int x = 0;
    // The word that starts with the last sample may pass the end of the image.
    for (; x + video_lanes + 1 < count; x += video_lanes)
        hn::StoreU(hn::Or(samples_at(x), hn::ShiftLeft<16>(samples_at(x + 1))), tag, pairs + x);
    for (; x < count; ++x)
        pairs[x] = bytes[x * sizeof(Word)] | bytes[std::min(x + 1, count - 1) * sizeof(Word)] << 16;
}

[[gnu::flatten]] inline void pair_up(const std::uint8_t* bytes, int step, std::span<std::uint32_t> pairs)
{
    const auto count = static_cast<int>(pairs.size());
    if (step == 1)
        pair_every<std::uint8_t>(bytes, count, pairs.data());
    else if (step == 2)
        pair_every<std::uint16_t>(bytes, count, pairs.data());
    else
        pair_every<std::uint32_t>(bytes, count, pairs.data());
}

[[gnu::flatten]] inline void stretch(const std::uint32_t* pairs, const std::int32_t* places,
                                     std::span<std::uint16_t> levels)
{
    const VideoTag tag;
    const hn::RebindToSigned<VideoTag> integers;
    const auto interpolate = [&](int x) XEBEC_KERNEL {
        const auto place = hn::LoadU(integers, places + x);
        const auto indexes = hn::ShiftRight<8>(place);
        const int least = places[x] >> 8;
        const bool are_near = (places[x + video_lanes - 1] >> 8) - least < video_lanes;
        const auto both =
            are_near ? hn::TableLookupLanes(hn::LoadU(tag, pairs + least),
                                            hn::IndicesFromVec(tag, hn::Sub(indexes, hn::Set(integers, least))))
                     : hn::GatherIndex(tag, pairs, indexes);
        // The upper half of this product is the sum of each sample times its weight.
        const auto share = hn::And(hn::BitCast(tag, place), hn::Set(tag, 0xff));
        return hn::Mul(both, hn::Sub(hn::Or(share, hn::Set(tag, 256 << 16)), hn::ShiftLeft<16>(share)));
    };
    const auto count = static_cast<int>(levels.size());
    for (int x = 0; x < count; x += level_lanes)
        hn::StoreU(hn::Add(gather_levels(x, interpolate), hn::Set(LevelTag{}, 128)), LevelTag{}, &levels[x]);
}

/// Returns the rounded samples between two rows.
HWY_INLINE auto samples_between(const RowPair& rows, int x)
{
    const LevelTag tag;
    const auto upper = hn::LoadU(tag, rows.upper + x);
    const auto lower = hn::LoadU(tag, rows.lower + x);
    const auto weight = hn::Set(tag, static_cast<std::uint16_t>(rows.weight << 8));
    // A negative difference wraps around, which adds the weight once too often.
    const auto change =
        hn::Sub(hn::MulHigh(hn::Sub(lower, upper), weight), hn::IfThenElseZero(hn::Lt(lower, upper), weight));
    return hn::BitCast(hn::RebindToSigned<LevelTag>{}, hn::ShiftRight<8>(hn::Add(upper, change)));
}

/// Each coefficient is split into its nearest whole number and the rest, so that all sums fit in 16 bits.
[[gnu::flatten]] inline void yuv_to_rgb(const std::array<RowPair, 3>& given_rows, const VideoFrame::ColorMatrix& given,
                                        const Target& target)
{
    const hn::RebindToSigned<LevelTag> tag;
    const std::array<RowPair, 3> rows = given_rows;
    const VideoFrame::ColorMatrix matrix = given;
    const auto all = [&](int value) XEBEC_KERNEL { return hn::Set(tag, static_cast<std::int16_t>(value)); };
    const auto convert = [&](int x, std::uint8_t* pixels) XEBEC_KERNEL {
        const auto y = hn::Sub(samples_between(rows[0], x), all(16));
        const auto u = hn::Sub(samples_between(rows[1], x), all(128));
        const auto v = hn::Sub(samples_between(rows[2], x), all(128));
        const auto rest_of_y = hn::Add(hn::Mul(y, all(matrix.luma - 256)), all(128));
        const auto channel = [&](auto whole, auto rest) XEBEC_KERNEL {
            const auto sum = hn::Add(whole, hn::ShiftRight<8>(hn::Add(rest, rest_of_y)));
            return hn::BitCast(LevelTag{}, hn::Min(hn::Max(sum, all(0)), all(255)));
        };
        const auto red = channel(hn::Add(y, hn::Add(v, v)), hn::Mul(v, all(matrix.red_v - 512)));
        const auto green =
            channel(hn::Sub(y, v), hn::Add(hn::Mul(u, all(matrix.green_u)), hn::Mul(v, all(matrix.green_v + 256))));
        const auto blue = channel(hn::Add(y, hn::Add(u, u)), hn::Mul(u, all(matrix.blue_u - 512)));
        store_halves(pixels, hn::Or(hn::ShiftLeft<8>(green), blue), red);
    };
    std::uint8_t* const row = target.first_row + target.x * sizeof(Pixel);
    const int width = target.size.width;
    int x = 0;
    for (; x + level_lanes <= width; x += level_lanes)
        convert(x, row + x * sizeof(Pixel));
    if (x < width) {
        std::array<std::uint8_t, level_lanes * sizeof(Pixel)> last;
        convert(x, last.data());
        std::copy_n(last.begin(), (width - x) * sizeof(Pixel), row + x * sizeof(Pixel));
    }
}

} // namespace render::simd::HWY_NAMESPACE
