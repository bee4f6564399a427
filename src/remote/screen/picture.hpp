#pragma once

#include "render/region/geometry.hpp"

#include <span>

namespace remote {

/// A colour as 0xRRGGBB. In a Picture, the top byte can have any value.
using Rgb = std::uint32_t;
constexpr Rgb rgb_mask = 0xffffff;

/// Holds a copy of the screen in plain memory. Unlike a render::Buffer, it may be handed to another thread.
class Picture {
public:
    Picture() = default;
    /// Makes a black picture.
    explicit Picture(render::Size size) : size_{size}, pixels_(static_cast<std::size_t>(bounds().area())) {}

    render::Size size() const { return size_; }
    render::Box bounds() const { return render::Box::at({}, size_); }

    /// Returns the pixels of row `y` from column `x1` up to `x2`.
    std::span<const Rgb> row(int y, int x1, int x2) const { return {at({x1, y}), at({x2, y})}; }
    const Rgb* at(render::Point point) const { return pixels_.data() + std::int64_t{point.y} * size_.width + point.x; }
    Rgb* at(render::Point point) { return pixels_.data() + std::int64_t{point.y} * size_.width + point.x; }

private:
    render::Size size_;
    std::vector<Rgb> pixels_;
};

} // namespace remote
