/// This kernel does any of Porter and Duff's operators, with the same results as pixman's to the last bit.
namespace render::simd::HWY_NAMESPACE {

/// Works like multiply(). Most alphas lie in long runs of zero or of 255.
template <class D, class V>
HWY_INLINE V faded(D tag, V value, V alpha)
{
    if (hn::AllTrue(tag, hn::Eq(alpha, hn::Zero(tag))))
        return alpha;
    return hn::AllTrue(tag, hn::Eq(alpha, hn::Set(tag, ~Pixel{0}))) ? value : multiply(tag, value, alpha);
}

template <class D, class V>
HWY_INLINE V weighted(D tag, V value, Factor factor, V other_alpha)
{
    if (factor == Factor::zero)
        return hn::Zero(tag);
    if (factor == Factor::one)
        return value;
    return faded(tag, value, factor == Factor::alpha ? other_alpha : hn::Not(other_alpha));
}

/// Works on the lanes of 32 bits that start at byte `at` of each row. If `OnAlphas`, a lane holds four pixels.
template <bool OnAlphas, bool HasPixels = true, bool HasMask = true>
struct RowCombiner {
    struct Input {
        Layer::Kind kind;
        Pixel color;
        const std::uint8_t* row;
    };

    Factors factors;
    Input source;
    Input mask;
    std::uint8_t* row;
    /// Within the loop, GCC would compare both factors at once through memory, which stalls for each vector.
    bool replaces = factors.source == Factor::one && factors.target == Factor::zero;
    Pixel kept_on_clear = factors.source == Factor::one || factors.source == Factor::inverse_alpha ? ~Pixel{0} : 0;

    template <class Part>
    HWY_INLINE void apply(Part part, int at) const
    {
        const auto tag = part.tag;
        const auto alpha_of = [&](auto pixels) XEBEC_KERNEL {
            if constexpr (OnAlphas)
                return pixels;
            else
                return in_every_channel<alpha_byte>(tag, pixels);
        };
        const auto fetch = [&](const Input& input, bool may_be_stored) XEBEC_KERNEL {
            if (!may_be_stored || input.kind == Layer::Kind::color)
                return hn::Set(tag, OnAlphas ? (input.color >> 24) * 0x01010101 : input.color);
            if (!OnAlphas && input.kind == Layer::Kind::alphas)
                return hn::ShiftLeft<24>(part.load_bytes(input.row + at / sizeof(Pixel)));
            return hn::Or(part.load(input.row + at),
                          hn::Set(tag, input.kind == Layer::Kind::opaque_pixels ? 0xff000000 : 0));
        };
        auto color = fetch(source, HasPixels);
        if constexpr (HasMask)
            color = faded(tag, color, alpha_of(fetch(mask, true)));
        if (replaces)
            return part.store(row + at, color);
        const auto old = part.load(row + at);
        // A background is often put under a page that is mostly clear.
        if (!HasPixels && hn::AllTrue(tag, hn::Eq(old, hn::Zero(tag))))
            return part.store(row + at, hn::And(color, hn::Set(tag, kept_on_clear)));
        part.store(row + at, saturated_sum(tag, weighted(tag, color, factors.source, alpha_of(old)),
                                           weighted(tag, old, factors.target, alpha_of(color))));
    }
};

/// Combines the up to three alphas that do not fill a lane.
HWY_INLINE void combine_rest(RowCombiner<true> combiner, int at, int count)
{
    std::array<std::array<std::uint8_t, sizeof(Pixel)>, 3> copies{};
    std::uint8_t* const row = std::exchange(combiner.row, copies[0].data());
    const bool has_source = combiner.source.row;
    const bool has_mask = combiner.mask.row;
    for (int i = 0; i < count; ++i) {
        copies[0][i] = row[at + i];
        copies[1][i] = has_source ? combiner.source.row[at + i] : 0;
        copies[2][i] = has_mask ? combiner.mask.row[at + i] : 0;
    }
    combiner.source.row = copies[1].data();
    combiner.mask.row = copies[2].data();
    combiner.apply(Whole<Tag<Pixel, 1>>{}, 0);
    for (int i = 0; i < count; ++i)
        row[at + i] = copies[0][i];
}

template <bool OnAlphas, bool HasPixels = true, bool HasMask = true>
[[gnu::flatten]] void combine_rows(raster::Target target, Factors factors, Layer source, Layer mask)
{
    using Combiner = RowCombiner<OnAlphas, HasPixels, HasMask>;
    constexpr int lane = sizeof(Pixel);
    const int length = target.size.width * (OnAlphas ? 1 : lane);
    for (int y = 0; y < target.size.height; ++y) {
        const auto input = [y](const Layer& layer) XEBEC_KERNEL {
            const int size = layer.kind == Layer::Kind::alphas ? 1 : lane;
            const bool is_stored = layer.kind != Layer::Kind::color;
            return typename Combiner::Input{layer.kind, layer.color,
                                            is_stored ? layer.rows.row(y) + layer.rows.x * size : nullptr};
        };
        const Combiner combiner{factors, input(source), input(mask), target.row(y) + target.x * (OnAlphas ? 1 : lane)};
        const std::ptrdiff_t next_row = next_row_of(target, y);
        for_each_part<Pixel>(0, length / lane, [&](auto part, int x) XEBEC_KERNEL {
            prefetch(combiner.row, next_row + x * lane);
            combiner.apply(part, x * lane);
        });
        if constexpr (OnAlphas)
            if (const int rest = length % lane; rest > 0)
                combine_rest(combiner, length - rest, rest);
    }
}

inline void combine(const raster::Target& target, Factors factors, const Layer& source, const Layer& mask)
{
    const bool has_mask = mask.kind != Layer::Kind::color || mask.color >> 24 != 0xff;
    if (target.bits_per_pixel == 8)
        combine_rows<true>(target, factors, source, mask);
    else if (source.kind == Layer::Kind::color)
        (has_mask ? combine_rows<false, false, true> : combine_rows<false, false, false>)(target, factors, source,
                                                                                          mask);
    else
        (has_mask ? combine_rows<false, true, true> : combine_rows<false, true, false>)(target, factors, source, mask);
}

} // namespace render::simd::HWY_NAMESPACE
