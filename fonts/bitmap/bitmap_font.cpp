#include "fonts/bitmap/bitmap_font.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace fonts {
namespace {

constexpr auto mirrored_bytes = [] {
    std::array<std::uint8_t, 256> table{};
    for (int byte = 0; byte < 256; ++byte)
        for (int bit = 0; bit < 8; ++bit)
            table[byte] |= (byte >> bit & 1) << (7 - bit);
    return table;
}();

constexpr std::array all_metrics{&Metrics::left_bearing, &Metrics::right_bearing, &Metrics::width,
                                 &Metrics::ascent,       &Metrics::descent,       &Metrics::attributes};

bool is_sound(const Metrics& box)
{
    const auto fits_protocol = [](int value) { return std::in_range<std::int16_t>(value); };
    const std::array values{box.left_bearing, box.right_bearing, box.width, box.ascent, box.descent};
    return std::ranges::all_of(values, fits_protocol) && box_size(box).width >= 0 && box_size(box).height >= 0;
}

} // namespace

void Bounds::include(const Metrics& metrics)
{
    if (metrics == Metrics{})
        return;
    if (std::exchange(empty_, false))
        min = max = metrics;
    for (const auto member : all_metrics) {
        min.*member = std::min(min.*member, metrics.*member);
        max.*member = std::max(max.*member, metrics.*member);
    }
}

Metrics Bounds::clamp(Metrics metrics) const
{
    for (const auto member : all_metrics)
        metrics.*member = std::clamp(metrics.*member, min.*member, max.*member);
    return metrics;
}

GlyphStore::Blank GlyphStore::make(const Metrics& box)
{
    const std::size_t bytes = bitmap_bytes(box);
    auto* pixels = static_cast<std::uint8_t*>(memory_.allocate(std::max<std::size_t>(bytes, 1), 4));
    std::memset(pixels, 0, bytes);
    used_ += bytes;
    const render::Size size = box_size(box);
    const render::ImageView bitmap{pixels, render::padded_stride(size.width, 1), size, 1};
    return {{box, bitmap, {box.left_bearing, -box.ascent}}, pixels};
}

bool GlyphStore::accepts(const Metrics& box) const
{
    return is_sound(box) && used_ + bitmap_bytes(box) <= largest_font_bytes;
}

void ScaledSizeCheck::add(const Metrics& box)
{
    if (!is_sound(box) || bytes_ + bitmap_bytes(box) > largest_scaled_font_bytes)
        throw std::range_error{"the size is too large"};
    bytes_ += bitmap_bytes(box);
}

void copy_row(std::uint8_t* to, const std::uint8_t* from, int width, bool leftmost_is_highest_bit)
{
    const int bytes = (width + 7) / 8;
    for (int i = 0; i < bytes; ++i)
        to[i] = leftmost_is_highest_bit ? mirrored_bytes[from[i]] : from[i];
    if (width % 8 != 0)
        to[bytes - 1] &= (1 << width % 8) - 1;
}

const Glyph* BitmapFont::glyph(Code code) const
{
    return code < positions_.size() && positions_[code] != 0 ? &glyphs[positions_[code] - 1] : nullptr;
}

void BitmapFont::assign(Code code, std::size_t index)
{
    if (code >= positions_.size())
        positions_.resize((code | 0xff) + 1);
    positions_[code] = index + 1;
}

} // namespace fonts
