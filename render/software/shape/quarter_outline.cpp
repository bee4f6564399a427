#include "render/software/shape/quarter_outline.hpp"

namespace render::shape {

// The walk takes a pixel in each column while the outline is flat, then one in each row, and last runs along the axis
// if the ellipse is so slim that it has not reached the side.
QuarterOutline::QuarterOutline(Size size)
{
    const Wide width_squared = Wide{size.width} * size.width;
    const Wide height_squared = Wide{size.height} * size.height;
    // Positive outside the ellipse and negative inside. The terms may wrap, but near the outline their sum is small.
    const auto excess = [&](Wide x, Wide y) {
        using Modular = std::uint64_t;
        return static_cast<Wide>(static_cast<Modular>(x * x - width_squared) * height_squared +
                                 static_cast<Modular>(y * y) * width_squared);
    };

    pixels_.reserve((size.width + size.height) / 2 + 2);
    for (int x = size.width % 2, y = size.height; x <= size.width;) {
        pixels_.push_back({x, y});
        count_above_axis_ += y != 0;
        if (x == 0 || y < 2) {
            x += 2;
        } else if (x < size.width && (x + 1) * height_squared < y * width_squared) {
            x += 2;
            y -= 2 * (excess(x, y - 1) >= 0);
        } else {
            y -= 2;
            x += 2 * (excess(x + 1, y) <= 0);
        }
    }
}

} // namespace render::shape
