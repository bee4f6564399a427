#pragma once

#include <optional>

namespace fonts {

/// Printers' points.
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

/// What the numeric fields of a name ask for. Nothing and 0 leave the choice to the server.
struct SizeRequest {
    std::optional<Matrix> pixels;
    std::optional<Matrix> points;
    /// Whether a size is written as a matrix. If not, `a` and `d` both hold the number.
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
    /// In tenths of a pixel; 0 for the font's own.
    int average_width = 0;
    /// Whether `points` was worked out from `pixels`.
    bool points_derived = false;

    /// Nothing if the request contradicts itself, or is too large or too flat to draw.
    static std::optional<Scale> complete(const SizeRequest& request, int default_resolution);
    /// The size that a bitmap font's name states, if it states all of it. Its parts need not agree.
    static std::optional<Scale> of_bitmap(const SizeRequest& name);

    /// The values of PIXEL_SIZE and POINT_SIZE.
    int pixel_size() const;
    int decipoints() const;

    /// The size in pixels that follows from the size in points, where `pixels` may be a pixel off.
    Matrix pixels_from_points() const;
};

} // namespace fonts
