#pragma once

#include "render/software/raster/blend.hpp"
#include "render/software/raster/words.hpp"

/// Sources choose between the two pairs of masks, pixel by pixel. A source's `next_row()` gives a reader, whose
/// `take(count)` gives the bits for the next 1 to 32 pixels. Higher bits hold anything.
namespace render::raster {

/// Returns the remainder that is never negative.
inline int wrap(int value, int period)
{
    const int rest = value % period;
    return rest < 0 ? rest + period : rest;
}

/// Returns where a point of an endless pattern lies in its image.
inline Point phase_in(const ImageView& pattern, Point from)
{
    return {wrap(from.x, pattern.size.width), wrap(from.y, pattern.size.height)};
}

/// Yields ones everywhere.
struct SolidSource {
    SolidSource next_row() const { return *this; }
    static std::uint32_t take(int /*count*/) { return ~std::uint32_t{0}; }
};

struct BitmapSource {
    struct Reader {
        const std::uint8_t* row;
        int x;

        std::uint32_t take(int count)
        {
            x += count;
            return load_bits(row, x - count, count);
        }
    };

    SourceRows rows;
    int y = 0;

    Reader next_row() { return {rows.row(y++), rows.x}; }
};

/// Yields the bits of a bitmap that repeats without end.
struct StippleSource {
    class Reader {
    public:
        Reader(const std::uint8_t* row, int width, int x, std::uint64_t starts)
            : row_{row},
              width_{width},
              x_{x},
              repeated_{(load<std::uint32_t>(row) & low_bits(std::min(width, 32))) * starts}
        {}

        std::uint32_t take(int count)
        {
            const std::uint32_t bits = width_ > 32 ? across_seam() : static_cast<std::uint32_t>(repeated_ >> x_);
            x_ += count;
            if ((width_ & (width_ - 1)) == 0)
                x_ &= width_ - 1;
            else if (x_ >= width_)
                x_ = x_ < 2 * width_ ? x_ - width_ : x_ % width_;
            return bits;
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
        std::uint64_t repeated_;
    };

    ImageView stipple;
    Point phase;
    /// This has a bit for each place where a narrow row starts over. Multiplying by it repeats the row.
    std::uint64_t starts = [width = stipple.size.width] {
        std::uint64_t bits = 1;
        for (int filled = width; filled < 64; filled *= 2)
            bits |= bits << filled;
        return bits;
    }();

    Reader next_row()
    {
        const std::uint8_t* row = stipple.row(phase.y);
        if (++phase.y == stipple.size.height)
            phase.y = 0;
        return {row, stipple.size.width, phase.x, starts};
    }
};

} // namespace render::raster
