#include "input/device/steering.hpp"

namespace input {

std::array<double, 2> Steering::distance(double dx, double dy) const
{
    const Transform& m = own_transform;
    return {m[0] * dx + m[1] * dy, m[3] * dx + m[4] * dy};
}

std::array<double, 2> Steering::place(double x, double y) const
{
    const Transform& m = own_transform == identity_transform ? panel : own_transform;
    const double weight = m[6] * x + m[7] * y + m[8];
    const auto row = [&](int first) {
        return weight == 0 ? 0 : (m[first] * x + m[first + 1] * y + m[first + 2]) / weight;
    };
    return {row(0) * screen.width, row(3) * screen.height};
}

} // namespace input
