#pragma once

#include "render/software/simd/kernels.hpp"
#include "render/source.hpp"

#include <optional>

namespace render {

/// Works out the pixels of a radial gradient, with the same results as pixman's to the last bit.
class RadialGradient {
public:
    /// Returns nothing unless one circle lies inside the other, the transform is affine, and the colours do not repeat.
    static std::optional<RadialGradient> of(const Gradient& gradient, const Sampling& sampling);

    /// Returns whether the box lies near enough for fixed-point arithmetic.
    bool reaches(const Box& box) const;
    /// Fills a target of ARGB pixels. `corner` is the point of the gradient's picture that falls on the target's
    /// corner.
    void draw(const raster::Target& target, Point corner) const;

private:
    RadialGradient() = default;

    /// Returns how far a pixel's centre lies from the inner circle's, after the transform.
    std::array<std::int64_t, 2> offset_of(Point pixel) const;
    /// Writes where on the ramp each pixel of a row lies.
    void locate(Point first, std::span<float> places) const;

    Gradient::Radial circles_{};
    std::array<std::array<Fixed, 3>, 3> transform_{{{fixed_one, 0, 0}, {0, fixed_one, 0}, {0, 0, fixed_one}}};
    bool is_padded_ = false;
    std::vector<simd::RampSegment> segments_;
};

} // namespace render
