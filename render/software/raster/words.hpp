#pragma once

#include <cstdint>
#include <cstring>
#include <utility>

/// These functions access pixels, and bits of bitmaps, in the words that hold them.
namespace render::raster {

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

/// Returns a word whose lowest `count` bits are set, for 0 <= count <= 32.
constexpr std::uint32_t low_bits(int count)
{
    return (std::uint64_t{1} << count) - 1;
}

/// Returns `count` bits from `x` on; higher bits hold anything. It reads no word that holds none of them.
inline std::uint32_t load_bits(const std::uint8_t* row, unsigned x, unsigned count)
{
    const std::uint8_t* word = row + x / 32 * 4;
    return x % 32 + count > 32 ? load<std::uint64_t>(word) >> x % 32 : load<std::uint32_t>(word) >> x % 32;
}

/// Gives a value to the bits from `x1` up to `x2`, which is greater.
inline void set_bits(std::uint8_t* row, unsigned x1, unsigned x2, bool value)
{
    const auto set = [&](unsigned word, std::uint32_t bits) {
        const auto old = load<std::uint32_t>(row + 4 * word);
        store<std::uint32_t>(row + 4 * word, value ? old | bits : old & ~bits);
    };
    const unsigned first = x1 / 32;
    const unsigned last = (x2 - 1) / 32;
    const std::uint32_t head = ~low_bits(x1 % 32);
    const std::uint32_t tail = low_bits((x2 - 1) % 32 + 1);
    if (first == last)
        return set(first, head & tail);
    set(first, head);
    set(last, tail);
    std::memset(row + 4 * (first + 1), value ? 0xff : 0, 4 * (last - first - 1));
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
