#include "drivers/drm/output/colour_correction.hpp"

#include <algorithm>

namespace drivers {

std::optional<ColourCorrection> ColourCorrection::of(const Colours& colours, int depth)
{
    ColourCorrection correction;
    correction.channel_bits_ = depth / 3;
    const int levels = 1 << correction.channel_bits_;
    bool is_linear = true;
    for (std::size_t channel = 0; channel < colours.gamma.size(); ++channel) {
        auto& table = correction.tables_[channel] = resampled(colours.gamma[channel], levels);
        for (int level = 0; level < levels; ++level)
            is_linear &= (table[level] >>= 16 - correction.channel_bits_) == level;
    }
    if (colours.matrix != Colours::identity)
        std::ranges::transform(colours.matrix, correction.matrix_.emplace().begin(), [](std::uint64_t element) {
            const auto magnitude = static_cast<std::int64_t>(element << 1 >> 17);
            return element >> 63 ? -magnitude : magnitude;
        });
    return is_linear && !correction.matrix_ ? std::nullopt : std::optional{std::move(correction)};
}

void ColourCorrection::apply(render::Buffer& buffer, render::Size size) const
{
    const std::int64_t top = (1 << channel_bits_) - 1;
    const render::WritableMapping pixels = buffer.map_for_writing();
    for (int y = 0; y < size.height; ++y) {
        for (render::Pixel& pixel : pixels.writable_row<render::Pixel>(y).first(size.width)) {
            const std::array in{pixel >> 2 * channel_bits_ & top, pixel >> channel_bits_ & top, pixel & top};
            const auto out = [&](std::size_t channel) -> render::Pixel {
                if (!matrix_)
                    return tables_[channel][in[channel]];
                const std::int64_t* row = &(*matrix_)[3 * channel];
                const std::int64_t mixed = (row[0] * in[0] + row[1] * in[1] + row[2] * in[2] + 0x8000) >> 16;
                return tables_[channel][std::clamp<std::int64_t>(mixed, 0, top)];
            };
            pixel = out(0) << 2 * channel_bits_ | out(1) << channel_bits_ | out(2);
        }
    }
}

} // namespace drivers
