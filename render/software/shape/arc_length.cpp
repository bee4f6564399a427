#include "render/software/shape/arc_length.hpp"

#include "render/software/shape/ellipse.hpp"

#include <numbers>

namespace render::shape {
namespace {

/// Extends a rising map from [0, from] onto [0, to] to all numbers, mirrored in every other quadrant.
template <class Map>
double by_symmetry(double value, double from, double to, Map map)
{
    const double halves = std::round(value / (2 * from));
    const double rest = value - halves * 2 * from;
    return halves * 2 * to + std::copysign(map(std::min(std::abs(rest), from)), rest);
}

} // namespace

ArcLength::ArcLength(Size size) : size_{size}
{
    constexpr double step = std::numbers::pi / 2 / chords;
    const double cos_step = std::cos(step);
    const double sin_step = std::sin(step);
    Position unit{std::cos(step / 2), std::sin(step / 2)};
    distances_[0] = 0;
    for (int i = 0; i < chords; ++i) {
        distances_[i + 1] = distances_[i] + Position{size.width * unit.y, size.height * unit.x}.length() * step / 2;
        unit = {unit.x * cos_step - unit.y * sin_step, unit.y * cos_step + unit.x * sin_step};
    }
    if (size.width == 0 || size.height == 0)
        distances_.back() = (size.width + size.height) / 2.0;
}

double ArcLength::distance_at(double angle) const
{
    return by_symmetry(angle, quarter_turn, distances_.back(), [this](double within) {
        if (size_.width == 0 || size_.height == 0) {
            const Position unit = on_unit_circle(within);
            return (size_.width * (1 - unit.x) - size_.height * unit.y) / 2;
        }
        const double place = within * chords / quarter_turn;
        const int chord = std::min<int>(place, chords - 1);
        return std::lerp(distances_[chord], distances_[chord + 1], place - chord);
    });
}

double ArcLength::angle_at(double distance) const
{
    return by_symmetry(distance, distances_.back(), quarter_turn, [this](double within) {
        if (size_.width == 0 || size_.height == 0) {
            const double share = within / distances_.back();
            return (size_.width == 0 ? std::asin(share) : std::acos(1 - share)) * half_turn / std::numbers::pi;
        }
        const auto* end = std::upper_bound(distances_.begin() + 1, distances_.end() - 1, within);
        const double place = (end - 1 - distances_.begin()) + (within - end[-1]) / (end[0] - end[-1]);
        return place * quarter_turn / chords;
    });
}

} // namespace render::shape
