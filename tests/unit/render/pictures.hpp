#pragma once

#include "render/software/arc_cache.hpp"
#include "tests/unit/open_buffer.hpp"

#include <functional>
#include <numeric>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include <gtest/gtest.h>

namespace render {

/// Rows of '.' for untouched pixels, '#' for the foreground, 'o' for the background and '?' for one xor the other.
using Picture = std::vector<std::string>;
using Drawing = std::function<void(Painter&)>;

/// Draws arcs with an empty cache.
inline void draw_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    std::make_unique<ArcCache>()->draw(painter, pen, arcs);
}

/// What a drawing leaves within `window`. With the default function, a pixel drawn twice is untouched.
inline Picture picture_of(const Box& window, const Drawing& drawing, Function function = Function::xor_)
{
    OpenBuffer buffer{window.size(), 24};
    const Region clip{window};
    Painter painter{{buffer, -window.corner(), clip}, {function}, {.foreground = 1, .background = 2}};
    drawing(painter);
    Picture picture(window.height());
    for (int y = 0; y < window.height(); ++y)
        for (int x = 0; x < window.width(); ++x)
            picture[y] += ".#o?"[buffer.view().at({x, y})];
    return picture;
}

/// Checks each pixel for which the oracle has an answer.
inline testing::AssertionResult draws(const Box& window, const Drawing& drawing,
                                      const std::function<std::optional<bool>(Point)>& oracle)
{
    const Picture picture = picture_of(window, drawing);
    for (int y = window.y1; y < window.y2; ++y) {
        for (int x = window.x1; x < window.x2; ++x) {
            const bool drawn = picture[y - window.y1][x - window.x1] == '#';
            if (oracle({x, y}).value_or(drawn) != drawn)
                return testing::AssertionFailure() << x << "," << y << (drawn ? " is drawn" : " is missing");
        }
    }
    return testing::AssertionSuccess();
}

/// Whether a pixel is where `a * x + b * y + c` is positive, once moved a little right and far less down.
inline bool on_positive_side(long double value, long double a, long double b)
{
    return value != 0 ? value > 0 : a != 0 ? a > 0 : b > 0;
}

class RandomShapes : public testing::Test {
protected:
    static constexpr Box window{0, 0, 32, 32};
    static constexpr int full_turn = 360 * 64;

    int between(int low, int high) { return std::uniform_int_distribution{low, high}(random); }
    Point near_window() { return {between(-6, 38), between(-6, 38)}; }
    Point anywhere() { return {between(-32700, 32700), between(-32700, 32700)}; }

    /// Crosses the window, often from far away.
    Segment any_segment()
    {
        const Point from = between(0, 2) ? near_window() : anywhere();
        return {from, near_window() + Point{16, 16} - from};
    }

    Arc any_arc()
    {
        const int width = between(1, 30);
        const auto angle = [&] { return between(0, 1) ? between(-8, 8) * 45 * 64 : between(-full_turn, full_turn); };
        return {{between(-3, 9), between(-3, 9)}, {width, between(0, 2) ? between(1, 30) : width}, angle(), angle()};
    }

    Pen any_pen(int width, LineStyle style)
    {
        dashes.resize(2 * between(1, 2));
        std::ranges::generate(dashes, [&] { return between(1, 7); });
        return {width,  style,         static_cast<CapStyle>(between(0, 3)), static_cast<JoinStyle>(between(0, 2)),
                dashes, between(0, 40)};
    }

    /// Whether the dash at a distance along the path is an even one.
    bool even_dash(const Pen& pen, long distance) const
    {
        distance += pen.dash_offset;
        distance %= std::accumulate(dashes.begin(), dashes.end(), 0);
        std::size_t index = 0;
        while ((distance -= dashes[index]) >= 0)
            ++index;
        return index % 2 == 0;
    }

    std::mt19937 random{1};
    std::vector<std::uint8_t> dashes;
};

} // namespace render
