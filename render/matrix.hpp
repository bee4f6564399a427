#pragma once

#include "render/source.hpp"

namespace render {

/// Describes a projective transform in floating point, row by row.
struct Matrix {
    static Matrix affine(double xx, double xy, double x, double yx, double yy, double y)
    {
        return {{{{xx, xy, x}, {yx, yy, y}, {0, 0, 1}}}};
    }

    /// Returns the transform that applies `first`, and then this one.
    Matrix operator*(const Matrix& first) const;
    /// Returns nothing for a singular matrix.
    std::optional<Matrix> inverse() const;
    /// Returns nothing if an element is out of fixed point's range.
    std::optional<Transform> to_fixed() const;
    /// Returns a box around the image of a box, or nothing if part of that goes to infinity, or nearly.
    std::optional<Box> map(const Box& box) const;

    std::array<std::array<double, 3>, 3> rows{};
};

} // namespace render
