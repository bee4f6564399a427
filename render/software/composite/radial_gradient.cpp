#include "render/software/composite/radial_gradient.hpp"

#include "render/software/composite/pixman_image.hpp"

#include <algorithm>
#include <cmath>

namespace render {
namespace {

/// Sums of the squares of such coordinates fit in 64 bits.
constexpr std::int64_t farthest = 1 << 29;
/// The kernel walks the segments one by one.
constexpr std::size_t most_stops = 64;

/// These places lie below all stops. The first is for pixels that no circle passes through.
constexpr float off_the_ramp = -2;
constexpr float before_the_ramp = -1;

float place_of(Fixed fixed)
{
    return static_cast<float>(fixed) / fixed_one;
}

/// Returns alpha, red, green and blue, each up to 255.
std::array<float, 4> channels_of(const Color& color)
{
    const auto scaled = [](std::uint16_t channel) { return static_cast<float>(channel) * (1.0F / 257); };
    return {scaled(color.alpha), scaled(color.red), scaled(color.green), scaled(color.blue)};
}

simd::RampSegment flat_segment(float start, const Color& color)
{
    simd::RampSegment segment{start};
    std::ranges::transform(channels_of(color), segment.intercepts.begin(), [](float channel) { return channel / 255; });
    return segment;
}

simd::RampSegment segment_between(const Gradient::Stop& first, const Gradient::Stop& second)
{
    const float start = place_of(first.place);
    const float end = place_of(second.place);
    const auto normalised = [&](float value) { return value * (1 / (end - start)) * (1.0F / 255); };
    const auto from = channels_of(first.color);
    const auto to = channels_of(second.color);
    simd::RampSegment segment{start};
    for (std::size_t i = 0; i < from.size(); ++i) {
        segment.slopes[i] = normalised(to[i] - from[i]);
        segment.intercepts[i] = normalised(from[i] * end - to[i] * start);
    }
    return segment;
}

/// Describes how the centre and the radius change from the inner circle to the outer.
struct Cone {
    explicit Cone(const Gradient::Radial& circles)
        : x{std::int64_t{circles.outer_center.x} - circles.inner_center.x},
          y{std::int64_t{circles.outer_center.y} - circles.inner_center.y},
          radius{std::int64_t{circles.outer_radius} - circles.inner_radius}
    {}

    /// This is negative if one circle lies inside the other.
    std::int64_t leading_coefficient() const { return x * x + y * y - radius * radius; }

    std::int64_t x, y, radius;
};

bool are_near(auto... values)
{
    return ((std::abs(std::int64_t{values}) < farthest) && ...);
}

} // namespace

std::optional<RadialGradient> RadialGradient::of(const Gradient& gradient, const Sampling& sampling)
{
    const auto* circles = std::get_if<Gradient::Radial>(&gradient.shape);
    if (!circles || gradient.stops.size() > most_stops || !sampling.filter.parameters.empty() ||
        (sampling.repeat != Repeat::none && sampling.repeat != Repeat::pad))
        return std::nullopt;
    const auto& [inner, outer, inner_radius, outer_radius] = *circles;
    if (!are_near(inner.x, inner.y, outer.x, outer.y, inner_radius, outer_radius) ||
        Cone{*circles}.leading_coefficient() >= 0)
        return std::nullopt;

    RadialGradient result;
    if (sampling.transform && (*sampling.transform)[2] != result.transform_[2])
        return std::nullopt;
    result.transform_ = sampling.transform.value_or(result.transform_);
    result.circles_ = *circles;
    result.is_padded_ = sampling.repeat == Repeat::pad;

    const auto& stops = gradient.stops;
    const auto beyond = [&](const Gradient::Stop& stop) { return result.is_padded_ ? stop.color : Color{}; };
    result.segments_.reserve(stops.size() + 2);
    result.segments_.push_back(flat_segment(off_the_ramp, {}));
    result.segments_.push_back(flat_segment(before_the_ramp, beyond(stops.front())));
    for (std::size_t i = 1; i < stops.size(); ++i)
        if (stops[i - 1].place < stops[i].place)
            result.segments_.push_back(segment_between(stops[i - 1], stops[i]));
    result.segments_.push_back(flat_segment(place_of(stops.back().place), beyond(stops.back())));
    return result;
}

bool RadialGradient::reaches(const Box& box) const
{
    if (!pixman_reach.contains(box))
        return false;
    const auto [x1, y1, x2, y2] = box.grown(1);
    return std::ranges::all_of(std::array{Point{x1, y1}, Point{x2, y1}, Point{x1, y2}, Point{x2, y2}},
                               [&](Point corner) {
                                   const auto [x, y] = offset_of(corner);
                                   return are_near(x, y);
                               });
}

std::array<std::int64_t, 2> RadialGradient::offset_of(Point pixel) const
{
    const auto along = [&](const std::array<Fixed, 3>& row) {
        const std::int64_t doubled =
            std::int64_t{row[0]} * (2 * pixel.x + 1) + std::int64_t{row[1]} * (2 * pixel.y + 1);
        return ((doubled + 1) >> 1) + row[2];
    };
    return {along(transform_[0]) - circles_.inner_center.x, along(transform_[1]) - circles_.inner_center.y};
}

void RadialGradient::locate(Point first, std::span<float> places) const
{
    // The circle at place t passes through a pixel where a t² - 2 b t + c is zero.
    const Cone cone{circles_};
    const std::int64_t radius = circles_.inner_radius;
    const auto a = static_cast<double>(cone.leading_coefficient());
    const double scale = fixed_one / a;
    const auto counts = [&](double root) {
        return is_padded_ ? root * static_cast<double>(cone.radius) >= static_cast<double>(-radius * fixed_one)
                          : root >= 0 && root <= fixed_one;
    };
    auto [x, y] = offset_of(first);
    for (float& place : places) {
        const auto b = static_cast<double>(x * cone.x + y * cone.y + radius * cone.radius);
        const auto c = static_cast<double>(x * x + y * y - radius * radius);
        x += transform_[0][0];
        y += transform_[1][0];
        place = off_the_ramp;
        const double discriminant = b * b - a * c;
        if (discriminant < 0)
            continue;
        const double spread = std::sqrt(discriminant);
        const double lesser = (b + spread) * scale;
        if (const double root = counts(lesser) ? lesser : (b - spread) * scale; counts(root))
            place = place_of(static_cast<Fixed>(std::clamp<double>(root, -1, fixed_one)));
    }
}

void RadialGradient::draw(const raster::Target& target, Point corner) const
{
    std::array<float, 256> room;
    const int step = static_cast<int>(room.size());
    for (int y = 0; y < target.size.height; ++y) {
        for (int x = 0; x < target.size.width; x += step) {
            const auto places = std::span{room}.first(std::min(step, target.size.width - x));
            locate(corner + Point{x, y}, places);
            simd::kernels().ramp(segments_, places, reinterpret_cast<Pixel*>(target.row(y)) + target.x + x);
        }
    }
}

} // namespace render
