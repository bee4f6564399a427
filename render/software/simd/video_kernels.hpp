/// These kernels scale the planes of a YUV image and convert them to RGB. They work on whole vectors, so every array
/// of numbers has room for `video_padding` more than are used.
namespace render::simd::HWY_NAMESPACE {

using VideoTag = Tag<std::int32_t, video_padding>;
constexpr int video_lanes = Whole<VideoTag>::count;

template <class Word>
HWY_INLINE void widen_every(const std::uint8_t* bytes, int count, std::int32_t* samples)
{
    const VideoTag tag;
    int x = 0;
    // The word that starts with the last sample may pass the end of the image.
    for (; x + video_lanes < count; x += video_lanes) {
        const auto words = Whole<hn::Rebind<Word, VideoTag>>::load(bytes + x * sizeof(Word));
        if constexpr (sizeof(Word) == 4)
            hn::StoreU(hn::And(words, hn::Set(tag, 0xff)), tag, samples + x);
        else
            hn::StoreU(hn::And(hn::PromoteTo(tag, words), hn::Set(tag, 0xff)), tag, samples + x);
    }
    for (; x < count; ++x)
        samples[x] = bytes[x * sizeof(Word)];
}

[[gnu::flatten]] inline void widen(const std::uint8_t* bytes, int step, std::span<std::int32_t> samples)
{
    const auto count = static_cast<int>(samples.size());
    if (step == 1)
        widen_every<std::uint8_t>(bytes, count, samples.data());
    else if (step == 2)
        widen_every<std::uint16_t>(bytes, count, samples.data());
    else
        widen_every<std::int32_t>(bytes, count, samples.data());
}

[[gnu::flatten]] inline void stretch(const std::int32_t* samples, const std::int32_t* places, std::span<float> results)
{
    const VideoTag tag;
    const hn::Rebind<float, VideoTag> floats;
    for (std::size_t x = 0; x < results.size(); x += video_lanes) {
        const auto place = hn::LoadU(tag, places + x);
        const int least = places[x] >> 8;
        const bool are_near = (places[x + video_lanes - 1] >> 8) - least < video_lanes;
        const auto fetch = [&](const std::int32_t* from) XEBEC_KERNEL {
            const auto indexes = hn::ShiftRight<8>(place);
            return hn::ConvertTo(
                floats, are_near ? hn::TableLookupLanes(hn::LoadU(tag, from + least),
                                                        hn::IndicesFromVec(tag, hn::Sub(indexes, hn::Set(tag, least))))
                                 : hn::GatherIndex(tag, from, indexes));
        };
        const auto first = fetch(samples);
        const auto share = hn::Mul(hn::ConvertTo(floats, hn::And(place, hn::Set(tag, 0xff))), hn::Set(floats, 0x1p-8F));
        hn::StoreU(hn::MulAdd(hn::Sub(fetch(samples + 1), first), share, first), floats, &results[x]);
    }
}

/// No value here has more than 24 significant bits, so floats hold each exactly.
[[gnu::flatten]] inline void yuv_to_rgb(const std::array<RowPair, 3>& given_rows, const VideoFrame::ColorMatrix& given,
                                        std::span<Pixel> pixels)
{
    const VideoTag tag;
    const hn::Rebind<float, VideoTag> floats;
    const std::array<RowPair, 3> rows = given_rows;
    const VideoFrame::ColorMatrix matrix = given;
    const auto in_256ths = [&](int value) XEBEC_KERNEL { return hn::Set(floats, static_cast<float>(value) / 256); };
    for (std::size_t x = 0; x < pixels.size(); x += video_lanes) {
        const auto sample = [&](const RowPair& pair) XEBEC_KERNEL {
            const auto upper = hn::LoadU(floats, pair.upper + x);
            const auto mixed = hn::MulAdd(hn::Sub(hn::LoadU(floats, pair.lower + x), upper), in_256ths(pair.weight),
                                          hn::Add(upper, in_256ths(128)));
            return hn::Floor(mixed);
        };
        const auto luma = hn::MulAdd(sample(rows[0]), in_256ths(matrix.luma), in_256ths(128 - 16 * matrix.luma));
        const auto u = hn::Sub(sample(rows[1]), hn::Set(floats, 128));
        const auto v = hn::Sub(sample(rows[2]), hn::Set(floats, 128));
        const auto channel = [&](auto value) XEBEC_KERNEL {
            return hn::ConvertTo(tag, hn::Min(hn::Max(value, hn::Zero(floats)), hn::Set(floats, 255)));
        };
        const auto red = channel(hn::MulAdd(v, in_256ths(matrix.red_v), luma));
        const auto green =
            channel(hn::MulAdd(u, in_256ths(matrix.green_u), hn::MulAdd(v, in_256ths(matrix.green_v), luma)));
        const auto blue = channel(hn::MulAdd(u, in_256ths(matrix.blue_u), luma));
        hn::StoreU(hn::Or(hn::Or(hn::ShiftLeft<16>(red), hn::ShiftLeft<8>(green)), blue), tag,
                   reinterpret_cast<std::int32_t*>(&pixels[x]));
    }
}

} // namespace render::simd::HWY_NAMESPACE
