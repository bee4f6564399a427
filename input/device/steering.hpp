#pragma once

#include "render/region/geometry.hpp"

#include <array>

namespace input {

/// A 3×3 matrix, stored by rows, that transforms a pointer's coordinates. Absolute positions run from 0 to 1.
using Transform = std::array<float, 9>;
inline constexpr Transform identity_transform{1, 0, 0, 0, 1, 0, 0, 0, 1};

/// Holds what decides where a device's motion takes the pointer. It is a plain value, so any thread can use a copy.
struct Steering {
    /// Returns the pixels that a relative motion covers.
    std::array<double, 2> distance(double dx, double dy) const;
    /// Returns the place on the screen, in pixels, for fractions of the device's width and height.
    std::array<double, 2> place(double x, double y) const;

    /// This is the device's Coordinate Transformation Matrix.
    Transform own_transform = identity_transform;
    /// This maps a touchscreen or a pen display onto its monitor. Desktops do that themselves with the other matrix, so
    /// it applies only while that is the identity.
    Transform panel = identity_transform;
    render::Size screen;
    /// The cursor stays in this box, which is empty if the device does not move the cursor that is shown.
    render::Box limits;
};

} // namespace input
