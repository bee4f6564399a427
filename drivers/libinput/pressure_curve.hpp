#pragma once

#include <algorithm>
#include <array>
#include <span>

namespace drivers {

/// Maps a pen's measured pressure to the reported pressure, along a cubic Bézier curve. Both range from 0 to 1.
class PressureCurve {
public:
    /// Holds the x and y coordinates of the four control points.
    using Points = std::array<double, 8>;
    static constexpr Points straight{0, 0, 0, 0, 1, 1, 1, 1};

    /// Sets the control points. Returns false, and changes nothing, unless there are four points, all within range,
    /// whose x coordinates never decrease.
    bool configure(std::span<const double> points)
    {
        if (points.size() != points_.size() || std::ranges::min(points) < 0 || std::ranges::max(points) > 1 ||
            !std::ranges::is_sorted(std::array{points[0], points[2], points[4], points[6]}))
            return false;
        std::ranges::copy(points, points_.begin());
        return true;
    }

    double operator()(double pressure) const
    {
        if (points_ == straight)
            return pressure;
        if (pressure <= points_[0])
            return points_[1];
        if (pressure >= points_[6])
            return points_[7];
        double t = 0.5;
        for (int halvings = 2; halvings < 24; ++halvings)
            t += (coordinate(0, t) < pressure ? 1.0 : -1.0) / (1 << halvings);
        return coordinate(1, t);
    }

private:
    double coordinate(std::size_t axis, double t) const
    {
        const double s = 1 - t;
        return s * s * s * points_[axis] + 3 * s * s * t * points_[axis + 2] + 3 * s * t * t * points_[axis + 4] +
               t * t * t * points_[axis + 6];
    }

    Points points_ = straight;
};

} // namespace drivers
