#pragma once

#include "src/remote/encoding/bytes.hpp"
#include "src/remote/screen/picture.hpp"

#include <array>

namespace remote {

/// Finds the colours of a rectangle, and turns its pixels into indices of them.
class Palette {
public:
    /// Returns false as soon as the box turns out to have more than `most` colours, which is at most 256.
    bool analyse(const Picture& picture, const render::Box& box, std::size_t most);

    std::span<const Rgb> colors() const { return colors_; }
    /// Returns a byte for each pixel, row after row.
    Bytes indices() const { return Bytes{indices_}.first(box_.area()); }
    /// Writes the indices with 1, 2 or 4 bits each, from the top of a byte down. Each row starts a new byte.
    void write_packed(os::ByteQueue& out, int bits) const;

private:
    /// Returns the colour's index, which is the size that `colors_` had if the colour is new.
    std::size_t index_of(Rgb color);

    render::Box box_;
    std::vector<Rgb> colors_;
    std::vector<std::uint8_t> indices_;
    /// This hash table has each colour's index plus one. Zero marks a free slot.
    std::array<std::uint16_t, 1024> slots_;
};

} // namespace remote
