#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <cwchar>

/// Pixels side by side in the 16-byte vectors that every 64-bit CPU has.
namespace render::raster {

template <class Word>
struct VectorOf {
    using Type [[gnu::vector_size(16)]] = Word;
};

/// An alias with the attribute itself would lose it when used as a template argument.
template <class Word>
using Lanes = typename VectorOf<Word>::Type;

template <class Word>
constexpr int lane_count = 16 / sizeof(Word);

template <class Value>
Value load(const std::uint8_t* from)
{
    Value value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class Value>
void store(std::uint8_t* to, Value value)
{
    std::memcpy(to, &value, sizeof value);
}

/// A word whose lowest `count` bits are set, for 0 <= count <= 32.
constexpr std::uint32_t low_bits(int count)
{
    return (std::uint64_t{1} << count) - 1;
}

/// Lane n holds bit n; byte lanes count from 0 twice.
template <class Word>
Lanes<Word> lane_bits()
{
    if constexpr (sizeof(Word) == 4)
        return Lanes<Word>{1, 2, 4, 8};
    else if constexpr (sizeof(Word) == 2)
        return Lanes<Word>{1, 2, 4, 8, 16, 32, 64, 128};
    else
        return Lanes<Word>{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
}

/// Lane n is all ones if bit n is set, else zero.
template <class Word>
Lanes<Word> expand(std::uint32_t bits)
{
    Lanes<Word> copies;
    if constexpr (sizeof(Word) == 1) {
        constexpr std::uint64_t each_byte = 0x0101010101010101;
        const Lanes<std::uint64_t> halves{(bits & 0xff) * each_byte, (bits >> 8 & 0xff) * each_byte};
        copies = __builtin_bit_cast(Lanes<Word>, halves);
    } else {
        copies = Lanes<Word>{} + static_cast<Word>(bits);
    }
    return __builtin_bit_cast(Lanes<Word>, (copies & lane_bits<Word>()) == lane_bits<Word>());
}

/// Sets one or more 32-bit pixels. The stores overlap, so that there is no remainder to loop over.
inline void set_pixels(std::uint8_t* first, int count, std::uint32_t value)
{
    static_assert(sizeof(wchar_t) == sizeof value);
    if (count < 4) {
        for (const int x : {0, count / 2, count - 1})
            store(first + 4 * x, value);
    } else if (count <= 16) {
        const int last = count - 4;
        for (const int x : {0, std::min(4, last), std::min(8, last), last})
            store(first + 4 * x, Lanes<std::uint32_t>{} + value);
    } else {
        // The C library has chosen the widest stores that this CPU has.
        std::wmemset(reinterpret_cast<wchar_t*>(first), static_cast<wchar_t>(value), count);
    }
}

/// Calls `visit` with a value of the unsigned type that holds a pixel of 8, 16 or 32 bits.
template <class Visitor>
void with_word(int bits_per_pixel, Visitor&& visit)
{
    switch (bits_per_pixel) {
    case 8: return visit(std::uint8_t{});
    case 16: return visit(std::uint16_t{});
    default: return visit(std::uint32_t{});
    }
}

} // namespace render::raster
