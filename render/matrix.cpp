#include "render/matrix.hpp"

#include <bit>
#include <climits>
#include <cmath>

#include <pixman.h>

namespace render {

Matrix Matrix::operator*(const Matrix& first) const
{
    const auto [left, right] = std::bit_cast<std::array<pixman_f_transform, 2>>(std::array{*this, first});
    pixman_f_transform product;
    pixman_f_transform_multiply(&product, &left, &right);
    return std::bit_cast<Matrix>(product);
}

std::optional<Matrix> Matrix::inverse() const
{
    const auto own = std::bit_cast<pixman_f_transform>(*this);
    pixman_f_transform result;
    if (!pixman_f_transform_invert(&result, &own))
        return std::nullopt;
    return std::bit_cast<Matrix>(result);
}

std::optional<Transform> Matrix::to_fixed() const
{
    const auto own = std::bit_cast<pixman_f_transform>(*this);
    pixman_transform_t result;
    if (!pixman_transform_from_pixman_f_transform(&result, &own))
        return std::nullopt;
    return std::bit_cast<Transform>(result);
}

std::optional<Box> Matrix::map(const Box& box) const
{
    constexpr double reach = 1 << 20;
    Box bounds{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (const Point corner : {box.corner(), {box.x2, box.y1}, {box.x1, box.y2}, {box.x2, box.y2}}) {
        const auto apply = [&](const auto& row) { return row[0] * corner.x + row[1] * corner.y + row[2]; };
        const double across = apply(rows[0]);
        const double down = apply(rows[1]);
        const double weight = apply(rows[2]);
        if (weight <= 0 || std::max(std::abs(across), std::abs(down)) > reach * weight)
            return std::nullopt;
        bounds = {std::min(bounds.x1, static_cast<int>(std::floor(across / weight))),
                  std::min(bounds.y1, static_cast<int>(std::floor(down / weight))),
                  std::max(bounds.x2, static_cast<int>(std::ceil(across / weight))),
                  std::max(bounds.y2, static_cast<int>(std::ceil(down / weight)))};
    }
    return bounds;
}

} // namespace render
