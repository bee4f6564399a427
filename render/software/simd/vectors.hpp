/// These helpers walk a row of pixels a vector at a time, without touching memory beyond its ends.
namespace render::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Sources give at most 32 bits at a time.
template <class Word, std::size_t MostLanes = 32>
using Tag = hn::CappedTag<Word, MostLanes>;

/// This is true if a load or a store leaves the memory of masked lanes alone.
template <class Word>
constexpr bool can_mask = !HWY_MEM_OPS_MIGHT_FAULT || (HWY_TARGET == HWY_AVX2 && sizeof(Word) == 4);

/// Before AVX-512, a masked store takes as long as ten plain ones on some CPUs.
constexpr bool masks_quickly = !HWY_MEM_OPS_MIGHT_FAULT;

template <class D>
HWY_INLINE auto mask_of(D tag, std::uint64_t bits)
{
    return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

/// Returns a lane mask of the bits from bit `first` on. Several parts of one word then share the cost of moving it to
/// the vector unit.
template <class D>
HWY_INLINE auto mask_of(D tag, std::uint32_t bits, int first)
{
    static constexpr auto powers = [] {
        std::array<std::uint32_t, 32> all{};
        for (std::size_t i = 0; i < all.size(); ++i)
            all[i] = 1U << i;
        return all;
    }();
    if constexpr (std::is_same_v<hn::TFromD<D>, std::uint32_t>)
        return hn::TestBit(hn::Set(tag, bits), hn::LoadU(tag, &powers[first]));
    else
        return mask_of(tag, bits >> first);
}

/// Starts to fetch the cache line at `offset` from a place, which need not exist. A CPU's own prefetcher starts anew in
/// each row, so asking for the pixels below makes large areas up to half as fast again.
HWY_INLINE void prefetch(const std::uint8_t* place, std::ptrdiff_t offset)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): arithmetic on the pointer would have to stay within the pixels.
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(place) + offset), 1);
}

/// Returns the offset at which to prefetch while row `y` is drawn. Along a row of a page or more, the CPU does better
/// without help.
HWY_INLINE std::ptrdiff_t next_row_of(const raster::Target& target, int y)
{
    constexpr int bits_in_page = 8 * 4096;
    return y + 1 < target.size.height && target.size.width * target.bits_per_pixel < bits_in_page ? target.stride : 0;
}

/// Accesses a part of a row that fills a vector.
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
    /// Loads one byte for each lane.
    HWY_INLINE static auto load_bytes(const std::uint8_t* from)
    {
        return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<std::uint8_t, D>{}, from));
    }
};

/// Accesses a part that fills the first lanes of a vector only.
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

/// Accesses a part that overlaps another, and is written only once both have been read.
template <class D>
struct Held : Whole<D> {
    hn::Vec<D>& result;

    HWY_INLINE void store(std::uint8_t* /*to*/, hn::Vec<D> value) const { result = value; }
};

/// Returns how many pixels a place lies past one that is aligned for the part.
template <class Part>
HWY_INLINE int past_boundary(const std::uint8_t* place)
{
    return static_cast<int>(reinterpret_cast<std::uintptr_t>(place) / sizeof(typename Part::Word) % Part::count);
}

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

/// Works like for_each_part(), for a row that is written to, but in any order, and a pixel may be in two parts. A store
/// that straddles two cache lines costs as much as two, so only those at the ends do.
template <class Word, std::size_t MostLanes = 32, class Visitor>
HWY_INLINE void for_each_part_of(std::uint8_t* row, int width, Visitor&& visit)
{
    using D = Tag<Word, MostLanes>;
    constexpr int lanes = Whole<D>::count;
    if constexpr (lanes == 1) {
        for_each_part<Word, 1>(0, width, visit);
    } else if constexpr (masks_quickly) {
        const int lead = width >= 2 * lanes ? (lanes - past_boundary<Whole<D>>(row)) % lanes : 0;
        if (lead > 0)
            visit(Partial<D>{lead}, 0);
        for_each_part<Word, MostLanes>(lead, width, visit);
    } else if (width >= lanes) {
        std::uint8_t* const tail = row + (width - lanes) * sizeof(Word);
        auto first = Whole<D>::load(row);
        auto last = Whole<D>::load(tail);
        visit(Held<D>{{}, first}, 0);
        visit(Held<D>{{}, last}, width - lanes);
        if (width > 2 * lanes)
            for (int x = lanes - past_boundary<Whole<D>>(row); x < width - lanes; x += lanes)
                visit(Whole<D>{}, x);
        Whole<D>::store(row, first);
        Whole<D>::store(tail, last);
    } else {
        for_each_part_of<Word, (lanes > 8 ? 8 : lanes > 4 ? 4 : 1)>(row, width, visit);
    }
}

/// Works like for_each_part_of(), for the pixels that one word of a bitmap stands for.
template <class Word, class Visitor>
HWY_INLINE void for_each_part_of_word(std::uint8_t* row, int width, Visitor&& visit)
{
    if (width < 32)
        return for_each_part_of<Word>(row, width, visit);
#pragma GCC unroll 4
    for (int x = 0; x < 32; x += Whole<Tag<Word>>::count)
        visit(Whole<Tag<Word>>{}, x);
}

} // namespace render::simd::HWY_NAMESPACE
