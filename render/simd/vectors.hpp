/// Walking a row of pixels a vector at a time, without touching memory beyond its ends.
namespace render::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Sources give at most 32 bits at a time.
template <class Word, std::size_t MostLanes = 32>
using Tag = hn::CappedTag<Word, MostLanes>;

/// Whether a load or a store leaves the memory of masked lanes alone.
template <class Word>
constexpr bool can_mask = !HWY_MEM_OPS_MIGHT_FAULT || (HWY_TARGET == HWY_AVX2 && sizeof(Word) == 4);

template <class D>
HWY_INLINE auto mask_of(D tag, std::uint64_t bits)
{
    return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

/// A part of a row that fills a vector.
template <class D>
struct Whole {
    using Word = hn::TFromD<D>;
    static constexpr D tag{};
    static constexpr int count = static_cast<int>(hn::MaxLanes(D{}));

    HWY_INLINE static auto load(const std::uint8_t* from)
    {
        return hn::LoadU(tag, reinterpret_cast<const Word*>(from));
    }
    HWY_INLINE static void store(std::uint8_t* to, hn::Vec<D> value)
    {
        hn::StoreU(value, tag, reinterpret_cast<Word*>(to));
    }
    HWY_INLINE static void store_where(std::uint32_t bits, std::uint8_t* to, hn::Vec<D> value)
    {
        hn::BlendedStore(value, mask_of(tag, bits), tag, reinterpret_cast<Word*>(to));
    }
    /// One byte for each lane.
    HWY_INLINE static auto load_bytes(const std::uint8_t* from)
    {
        return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<std::uint8_t, D>{}, from));
    }
};

/// One that fills the first lanes only.
template <class D>
struct Partial {
    using Word = hn::TFromD<D>;
    static constexpr D tag{};
    int count;

    HWY_INLINE auto load(const std::uint8_t* from) const
    {
        return hn::MaskedLoad(hn::FirstN(tag, count), tag, reinterpret_cast<const Word*>(from));
    }
    HWY_INLINE void store(std::uint8_t* to, hn::Vec<D> value) const
    {
        hn::BlendedStore(value, hn::FirstN(tag, count), tag, reinterpret_cast<Word*>(to));
    }
    HWY_INLINE void store_where(std::uint32_t bits, std::uint8_t* to, hn::Vec<D> value) const
    {
        Whole<D>::store_where(bits & raster::low_bits(count), to, value);
    }
    HWY_INLINE auto load_bytes(const std::uint8_t* from) const
    {
        if constexpr (can_mask<std::uint8_t>) {
            return hn::PromoteTo(tag, Partial<hn::Rebind<std::uint8_t, D>>{count}.load(from));
        } else {
            std::array<std::uint8_t, Whole<D>::count> copy{};
            std::copy_n(from, count, copy.begin());
            return Whole<D>::load_bytes(copy.data());
        }
    }
};

/// Calls `visit(part, x)` for consecutive parts of the pixels from `x` up to `end`.
template <class Word, std::size_t MostLanes = 32, class Visitor>
HWY_INLINE void for_each_part(int x, int end, Visitor&& visit)
{
    using Full = Whole<Tag<Word, MostLanes>>;
    for (; x + Full::count <= end; x += Full::count)
        visit(Full{}, x);
    if constexpr (can_mask<Word>) {
        if (x < end)
            visit(Partial<Tag<Word, MostLanes>>{end - x}, x);
    } else if constexpr (Full::count > 1) {
        for_each_part<Word, (Full::count > 4 ? 4 : 1)>(x, end, visit);
    }
}

/// The same for a row that is written to. A store that straddles two cache lines costs as much as two.
template <class Word, class Visitor>
HWY_INLINE void for_each_part_of(const std::uint8_t* row, int width, Visitor&& visit)
{
    int lead = 0;
    if constexpr (can_mask<Word>) {
        constexpr int lanes = Whole<Tag<Word>>::count;
        if (width >= 2 * lanes)
            lead = static_cast<int>(-reinterpret_cast<std::uintptr_t>(row) / sizeof(Word) % lanes);
        if (lead > 0)
            visit(Partial<Tag<Word>>{lead}, 0);
    }
    for_each_part<Word>(lead, width, visit);
}

} // namespace render::simd::HWY_NAMESPACE
