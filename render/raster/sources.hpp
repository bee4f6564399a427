#pragma once

#include "render/raster/blend.hpp"
#include "render/raster/lanes.hpp"

/// What chooses between the two inks in the blending kernel. A source's `next_row()` gives a reader, whose
/// `take(count)` gives a block of the next 1 to 32 pixels, which in turn yields vectors or single pixels.
namespace render::raster {

/// The remainder that is never negative.
inline int wrap(int value, int period)
{
    const int rest = value % period;
    return rest < 0 ? rest + period : rest;
}

/// `count` bits from `x` on; higher bits hold anything. It reads no word that holds none of them.
inline std::uint32_t load_bits(const std::uint8_t* row, unsigned x, unsigned count)
{
    const std::uint8_t* word = row + x / 32 * 4;
    return x % 32 + count > 32 ? load<std::uint64_t>(word) >> x % 32 : load<std::uint32_t>(word) >> x % 32;
}

struct BitBlock {
    std::uint32_t bits;

    template <class Word>
    Lanes<Word> lanes()
    {
        const Lanes<Word> result = expand<Word>(bits);
        bits >>= lane_count<Word>;
        return result;
    }
    template <class Word>
    Word single()
    {
        const Word result = -(bits & 1);
        bits >>= 1;
        return result;
    }
};

/// Ones everywhere.
struct SolidSource {
    static constexpr std::uint32_t bits = ~std::uint32_t{0};

    SolidSource next_row() const { return {}; }
    SolidSource take(int /*count*/) const { return {}; }
    template <class Word>
    Lanes<Word> lanes() const
    {
        return ~Lanes<Word>{};
    }
    template <class Word>
    Word single() const
    {
        return static_cast<Word>(bits);
    }
};

struct BitmapSource {
    struct Reader {
        const std::uint8_t* row;
        int x;

        BitBlock take(int count)
        {
            x += count;
            return {load_bits(row, x - count, count)};
        }
    };

    SourceRows rows;
    int y = 0;

    Reader next_row() { return {rows.row(y++), rows.x}; }
};

/// A bitmap, repeated without end.
struct StippleSource {
    class Reader {
    public:
        Reader(const std::uint8_t* row, int width, int x) : row_{row}, width_{width}, x_{x}
        {
            if (width > 32)
                return;
            repeated_ = load<std::uint32_t>(row) & low_bits(width);
            for (int filled = width; filled < 64; filled *= 2)
                repeated_ |= repeated_ << filled;
        }

        BitBlock take(int count)
        {
            const BitBlock block{width_ > 32 ? across_seam() : static_cast<std::uint32_t>(repeated_ >> x_)};
            x_ += count;
            if (x_ >= width_)
                x_ = (width_ & (width_ - 1)) == 0 ? x_ & (width_ - 1) : x_ % width_;
            return block;
        }

    private:
        std::uint32_t across_seam() const
        {
            const int left = width_ - x_;
            if (left >= 32)
                return load_bits(row_, x_, 32);
            return (load_bits(row_, x_, left) & low_bits(left)) | load<std::uint32_t>(row_) << left;
        }

        const std::uint8_t* row_;
        int width_;
        int x_;
        std::uint64_t repeated_ = 0;
    };

    ImageView stipple;
    Point phase;

    Reader next_row()
    {
        const std::uint8_t* row = stipple.row(phase.y);
        if (++phase.y == stipple.size.height)
            phase.y = 0;
        return {row, stipple.size.width, phase.x};
    }
};

/// Pixels of the target's own size.
template <class Word>
struct PixelSource {
    struct Reader {
        const std::uint8_t* next;

        Reader& take(int /*count*/) { return *this; }
        template <class>
        Lanes<Word> lanes()
        {
            next += sizeof(Lanes<Word>);
            return load<Lanes<Word>>(next - sizeof(Lanes<Word>));
        }
        template <class>
        Word single()
        {
            next += sizeof(Word);
            return load<Word>(next - sizeof(Word));
        }
    };

    SourceRows rows;
    int y = 0;

    Reader next_row() { return {rows.row(y++) + rows.x * sizeof(Word)}; }
};

} // namespace render::raster
