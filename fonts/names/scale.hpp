#pragma once

#include <optional>

namespace fonts {

/// XLFD measures in printers' points.
constexpr double points_per_inch = 72.27;

/// XLFD's [a b c d]: it takes (x, y) on the em square, with y upwards, to (ax + cy, bx + dy).
struct Matrix {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;

    bool operator==(const Matrix&) const = default;
    double determinant() const { return a * d - b * c; }
    Matrix stretched(double x, double y) const { return {a * x, b * y, c * x, d * y}; }
};

/// The size that the numeric fields of a name ask for. An absent value or 0 leaves the choice to the server.
struct SizeRequest {
    std::optional<Matrix> pixels;
    std::optional<Matrix> points;
    /// This is set if a size is written as a matrix. Otherwise `a` and `d` both hold the number.
    bool is_matrix = false;
    int resolution_x = 0;
    int resolution_y = 0;
    int average_width = 0;
};

/// A size with every choice made.
struct Scale {
    Matrix pixels;
    Matrix points;
    bool is_matrix = false;
    int resolution_x = 0;
    int resolution_y = 0;
    /// The average width is in tenths of a pixel, and 0 stands for the font's own.
    int average_width = 0;
    /// This is set if `points` was computed from `pixels`.
    bool points_derived = false;

    /// Fills in what a request leaves open. Returns nothing if it contradicts itself, or is too large or too flat to
    /// draw.
    static std::optional<Scale> complete(const SizeRequest& request, int default_resolution);
    /// Returns the size that a bitmap font's name states, or nothing if it is incomplete. Its parts need not agree.
    static std::optional<Scale> of_bitmap(const SizeRequest& name);

    /// These return the values of the PIXEL_SIZE and POINT_SIZE properties.
    int pixel_size() const;
    int decipoints() const;

    /// Returns the size in pixels that follows from the size in points. It may differ from `pixels` by a pixel.
    Matrix pixels_from_points() const;
};

} // namespace fonts
