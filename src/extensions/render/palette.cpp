#include "src/extensions/render/palette.hpp"

#include "dix/server.hpp"

#include <numeric>

namespace extensions::xrender {
namespace {

using dix::Color;

int level(int step, int steps)
{
    return step * 0xffff / (steps - 1);
}

/// Greys for text, then a cube: about half of a colormap. The coarsest come first, in case room runs out.
std::vector<Color> wanted_colors(bool gray)
{
    std::vector<Color> colors;
    const auto add_grays = [&](int steps) {
        for (int step = 0; step < steps; ++step)
            colors.push_back({level(step, steps), level(step, steps), level(step, steps)});
    };
    const auto add_cube = [&](int side) {
        for (int i = 0; i < side * side * side; ++i)
            colors.push_back({level(i / side / side, side), level(i / side % side, side), level(i % side, side)});
    };
    for (const int steps : {2, 3, 5})
        gray ? add_grays(steps) : add_cube(steps);
    add_grays(gray ? 65 : 17);
    return colors;
}

/// A colour is looked up by 15 bits: its brightness, or five of each channel.
Color color_of_key(int key, bool gray)
{
    constexpr int white_key = 255 * 128;
    if (const int brightness = level(std::min(key, white_key), white_key + 1); gray)
        return {brightness, brightness, brightness};
    return {level(key >> 10, 32), level(key >> 5 & 31, 32), level(key & 31, 32)};
}

} // namespace

Palette::Palette(dix::Colormap& colormap) : colormap_{colormap}
{
    if (colormap.visual().is_dynamic()) {
        allocate_colors();
    } else {
        pixels_.resize(tables_.colors.size());
        std::iota(pixels_.begin(), pixels_.end(), 0);
    }
    find_nearest_pixels();
}

const render::Palette& Palette::tables()
{
    for (render::Pixel pixel = 0; pixel < tables_.colors.size(); ++pixel) {
        const auto [red, green, blue] = colormap_.color_of(pixel);
        tables_.colors[pixel] = 0xff000000U | (red >> 8) << 16 | (green >> 8) << 8 | blue >> 8;
    }
    return tables_;
}

void Palette::allocate_colors()
{
    dix::Owner& owner = colormap_.screen().server().resources.server_owner();
    for (const Color& color : wanted_colors(colormap_.visual().is_gray())) {
        try {
            pixels_.push_back(colormap_.allocate(owner, color));
        } catch (const x::BadAlloc&) {
            continue; // A later colour may be in the colormap already.
        }
    }
    std::ranges::sort(pixels_);
    pixels_.erase(std::ranges::unique(pixels_).begin(), pixels_.end());
}

void Palette::find_nearest_pixels()
{
    std::vector<std::int64_t> distances(tables_.nearest.size(), INT64_MAX);
    std::vector<Color> keys;
    keys.reserve(distances.size());
    for (int key = 0; key < std::ssize(distances); ++key)
        keys.push_back(color_of_key(key, colormap_.visual().is_gray()));
    for (const render::Pixel pixel : pixels_) {
        const Color color = colormap_.color_of(pixel);
        for (std::size_t key = 0; key < keys.size(); ++key) {
            if (const std::int64_t distance = dix::squared_distance(color, keys[key]); distance < distances[key]) {
                distances[key] = distance;
                tables_.nearest[key] = pixel;
            }
        }
    }
}

} // namespace extensions::xrender
