#include "fonts/names/scale.hpp"

#include <algorithm>
#include <cmath>

namespace fonts {
namespace {

constexpr Matrix default_points{12, 0, 0, 12};
constexpr double largest_pixel_size = 4096;
constexpr double largest_resolution = 100'000;

/// Derived sizes move away from zero to the next number of ten significant bits, as Xvfb's names and metrics show.
double coarse(double value)
{
    constexpr int bits = 10;
    int exponent = 0;
    const double mantissa = std::frexp(std::abs(value), &exponent);
    return value == 0 ? 0
                      : std::copysign(std::ldexp(std::floor(std::ldexp(mantissa, bits)) + 1, exponent - bits), value);
}

Matrix coarse(const Matrix& matrix)
{
    return {coarse(matrix.a), coarse(matrix.b), coarse(matrix.c), coarse(matrix.d)};
}

/// A plain name can only state whole tenths of a point.
Matrix points_for(const Matrix& exact, bool is_matrix)
{
    const double size = std::round(exact.d * 10) / 10;
    return is_matrix ? coarse(exact) : Matrix{size, 0, 0, size};
}

double magnitude(const Matrix& matrix)
{
    return std::max({std::abs(matrix.a), std::abs(matrix.b), std::abs(matrix.c), std::abs(matrix.d)});
}

double height(const Matrix& matrix)
{
    return matrix.d != 0 ? std::abs(matrix.d) : std::abs(matrix.c);
}

bool agree(const Matrix& one, const Matrix& other, bool is_matrix)
{
    const Matrix difference{one.a - other.a, one.b - other.b, one.c - other.c, one.d - other.d};
    return (is_matrix ? magnitude(difference) : std::abs(difference.d)) <= 1;
}

/// Two sizes imply the resolution between them.
int default_resolution_for(const SizeRequest& request, int screen_resolution)
{
    if (!request.pixels || !request.points || request.resolution_y != 0 || magnitude(*request.points) == 0)
        return screen_resolution;
    const double implied = magnitude(*request.pixels) * points_per_inch / magnitude(*request.points);
    return static_cast<int>(std::lround(std::clamp(implied, 1.0, largest_resolution)));
}

} // namespace

std::optional<Scale> Scale::complete(const SizeRequest& request, int default_resolution)
{
    const int resolution = default_resolution_for(request, default_resolution);
    Scale scale{.is_matrix = request.is_matrix,
                .resolution_x = request.resolution_x != 0 ? request.resolution_x : resolution,
                .resolution_y = request.resolution_y != 0 ? request.resolution_y : resolution,
                .average_width = request.average_width,
                .points_derived = request.pixels && !request.points};
    const double x = scale.resolution_x;
    const double y = scale.resolution_y;
    if (std::min(x, y) < 1 || std::max(x, y) > largest_resolution)
        return std::nullopt;

    scale.points = request.points.value_or(default_points);
    if (!request.pixels) {
        scale.pixels = scale.pixels_from_points();
    } else {
        scale.pixels = request.is_matrix ? *request.pixels : request.pixels->stretched(x / y, 1);
        if (!request.points)
            scale.points =
                points_for(scale.pixels.stretched(points_per_inch / x, points_per_inch / y), request.is_matrix);
        else if (!agree(scale.pixels, scale.pixels_from_points(), request.is_matrix))
            return std::nullopt;
    }

    const auto drawable = [](const Matrix& size) {
        return magnitude(size) <= largest_pixel_size && std::abs(size.determinant()) >= 0.01;
    };
    if (!drawable(scale.pixels) || !drawable(scale.pixels_from_points()) ||
        std::abs(static_cast<double>(scale.average_width)) > largest_pixel_size * 10)
        return std::nullopt;
    return scale;
}

std::optional<Scale> Scale::of_bitmap(const SizeRequest& name)
{
    if (!name.pixels || !name.points || name.is_matrix || name.resolution_x <= 0 || name.resolution_y <= 0)
        return std::nullopt;
    return Scale{*name.pixels, *name.points, false, name.resolution_x, name.resolution_y, name.average_width};
}

int Scale::pixel_size() const
{
    return static_cast<int>(std::lround(height(pixels)));
}

int Scale::decipoints() const
{
    return static_cast<int>(std::lround((points_derived ? coarse(height(points)) : height(points)) * 10));
}

Matrix Scale::pixels_from_points() const
{
    return coarse(points.stretched(resolution_x / points_per_inch, resolution_y / points_per_inch));
}

} // namespace fonts
