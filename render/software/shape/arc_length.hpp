#pragma once

#include "render/region/geometry.hpp"

#include <array>

namespace render::shape {

/// Converts between angles, in 64ths of a degree, and distances along an ellipse, both from three o'clock. It is exact
/// for circles and for ellipses that are lines; others are measured along a chord for each degree.
class ArcLength {
public:
    explicit ArcLength(Size size);

    double distance_at(double angle) const;
    double angle_at(double distance) const;

private:
    static constexpr int chords = 90;

    Size size_;
    /// These are the distances from the start of the first quadrant to the start of each chord, and to the end.
    std::array<double, chords + 1> distances_;
};

} // namespace render::shape
