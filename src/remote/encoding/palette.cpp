#include "src/remote/encoding/palette.hpp"

#include <bit>
#include <cstring>

namespace remote {
namespace {

/// Returns how many pixels at the start of a row are like the first.
std::size_t run_length(std::span<const Rgb> row)
{
    constexpr std::size_t stride = 8;
    std::size_t length = 1;
    while (length < row.size() && length < stride && row[length] == row[0])
        ++length;
    if (length < stride)
        return length;
    while (length + stride <= row.size() && std::memcmp(&row[length], row.data(), stride * sizeof(Rgb)) == 0)
        length += stride;
    while (length < row.size() && row[length] == row[0])
        ++length;
    return length;
}

/// Gathers the lowest bits of eight bytes, the first byte's at the top.
std::uint8_t gather_bits(const std::uint8_t* bytes)
{
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word * (std::endian::native == std::endian::little ? 0x8040201008040201 : 0x0102040810204080) >> 56;
}

} // namespace

std::size_t Palette::index_of(Rgb color)
{
    for (std::size_t slot = color * 0x9e3779b1U >> 22;; slot = (slot + 1) % slots_.size()) {
        if (slots_[slot] == 0) {
            colors_.push_back(color);
            slots_[slot] = colors_.size();
        }
        if (colors_[slots_[slot] - 1] == color)
            return slots_[slot] - 1;
    }
}

bool Palette::analyse(const Picture& picture, const render::Box& box, std::size_t most)
{
    // A short run is stored as this many bytes, which is quicker than counting them. The next run overwrites the rest.
    constexpr std::size_t short_run = 8;
    box_ = box;
    colors_.clear();
    slots_ = {};
    indices_.resize(std::max<std::size_t>(indices_.size(), box.area() + short_run));
    std::uint8_t* target = indices_.data();
    for (int y = box.y1; y < box.y2; ++y) {
        for (auto rest = picture.row(y, box.x1, box.x2); !rest.empty();) {
            const std::size_t index = index_of(rest[0] & rgb_mask);
            if (index >= most)
                return false;
            const std::size_t length = run_length(rest);
            if (length <= short_run)
                std::memset(target, static_cast<int>(index), short_run);
            else
                std::memset(target, static_cast<int>(index), length);
            target += length;
            rest = rest.subspan(length);
        }
    }
    return true;
}

void Palette::write_packed(os::ByteQueue& out, int bits) const
{
    const int width = box_.width();
    const int per_byte = 8 / bits;
    std::uint8_t* target = out.extend(std::size_t{1} * (width + per_byte - 1) / per_byte * box_.height());
    for (const std::uint8_t* row = indices_.data(); row < indices_.data() + box_.area(); row += width) {
        int x = 0;
        for (; bits == 1 && x + 8 <= width; x += 8)
            *target++ = gather_bits(row + x);
        while (x < width) {
            unsigned byte = 0;
            for (int count = 0; count < per_byte; ++count, ++x)
                byte = byte << bits | (x < width ? row[x] : 0);
            *target++ = byte;
        }
    }
}

} // namespace remote
