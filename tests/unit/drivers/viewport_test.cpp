#include "drivers/drm/output/scene.hpp"
#include "drivers/drm/output/viewport.hpp"
#include "tests/unit/open_buffer.hpp"

#include <random>

#include <gmock/gmock.h>

namespace drivers::viewport_test {
namespace {

using dix::Scanout;
using render::Box;
using render::OpenBuffer;
using render::Pixel;
using testing::ElementsAre;

render::SoftwareRenderer renderer;

void put(OpenBuffer& buffer, render::Point at, Pixel pixel)
{
    reinterpret_cast<Pixel*>(buffer.row(at.y))[at.x] = pixel;
}

/// Its pixels count up from 1, row by row.
OpenBuffer numbered(render::Size size)
{
    OpenBuffer buffer{size, 24};
    for (int i = 0; i < size.width * size.height; ++i)
        put(buffer, {i % size.width, i / size.width}, i + 1);
    return buffer;
}

std::vector<Pixel> pixels_of(const render::Buffer& buffer)
{
    std::vector<Pixel> all;
    for (int y = 0; y < buffer.size().height; ++y)
        for (int x = 0; x < buffer.size().width; ++x)
            all.push_back(buffer.map().at({x, y}));
    return all;
}

OpenBuffer picture(const Viewport& viewport, const OpenBuffer& screen)
{
    OpenBuffer result{viewport.bounds().size(), 24};
    viewport.paint(renderer, screen, result, result.bounds());
    return result;
}

TEST(Viewports, ReflectAndThenTurn)
{
    const auto seen = [](std::uint32_t rotation, render::Point position = {}) {
        return pixels_of(picture(Viewport{{dix::VideoMode{.size = {2, 2}}, position, rotation}}, numbered({2, 2})));
    };
    EXPECT_THAT(seen(Scanout::upright), ElementsAre(1, 2, 3, 4));
    EXPECT_THAT(seen(Scanout::left), ElementsAre(2, 4, 1, 3));
    EXPECT_THAT(seen(Scanout::inverted), ElementsAre(4, 3, 2, 1));
    EXPECT_THAT(seen(Scanout::right), ElementsAre(3, 1, 4, 2));
    EXPECT_THAT(seen(Scanout::upright | Scanout::reflect_y), ElementsAre(3, 4, 1, 2));
    EXPECT_THAT(seen(Scanout::left | Scanout::reflect_x), ElementsAre(1, 3, 2, 4));
    EXPECT_THAT(seen(Scanout::upright, {1, 0}), ElementsAre(2, 0, 4, 0));
}

TEST(Viewports, RepaintingTheDamageGivesTheWholePicture)
{
    constexpr int one = 1 << 16;
    const Scanout::Matrix transforms[] = {Scanout::identity,
                                          {one * 3 / 2, 0, 0, 0, one * 3 / 2, 0, 0, 0, one},
                                          {one / 3, 0, 0, 0, one / 3, 0, 0, 0, one},
                                          {one, one / 5, 0, 0, one, 0, one / 500, 0, one}};
    std::mt19937 random{1};
    for (const Scanout::Matrix& transform : transforms) {
        for (std::uint32_t variant = 0; variant < 32; ++variant) {
            const std::uint32_t rotation = 1U << (variant & 3) | (variant & 12) << 2;
            const Viewport viewport{{dix::VideoMode{.size = {50, 37}}, {3, 7}, rotation, transform, variant >= 16}};
            OpenBuffer screen = numbered({70, 70});
            OpenBuffer shown = picture(viewport, screen);
            for (int change = 0; change < 200; ++change) {
                const render::Point at{static_cast<int>(random() % 70), static_cast<int>(random() % 70)};
                put(screen, at, random());
                viewport.paint(renderer, screen, shown, viewport.picture_of(Box::at(at, {1, 1})));
            }
            ASSERT_EQ(pixels_of(shown), pixels_of(picture(viewport, screen))) << transform[0] << ' ' << variant;
        }
    }
}

TEST(Viewports, ALinearRampCostsNothing)
{
    Viewport viewport{{dix::VideoMode{.size = {1, 1}}}};
    dix::GammaRamps ramps;
    for (auto& ramp : ramps)
        for (int level = 0; level < 256; ++level)
            ramp.push_back(level * 0x101);
    viewport.set_colours({ramps}, 24);
    EXPECT_TRUE(viewport.is_plain());
    ramps[0][0] = 0x8000;
    ramps[2][1] = 0xffff;
    viewport.set_colours({ramps}, 24);
    EXPECT_THAT(pixels_of(picture(viewport, numbered({1, 1}))), ElementsAre(0x8000ff));
}

TEST(CursorOverlays, LeaveNoTraceEvenOverTheEdge)
{
    OpenBuffer image{{2, 2}, 32};
    put(image, {1, 1}, 0xff0000ff);
    Scene scene{nullptr, renderer, numbered({2, 2}),
                std::make_shared<dix::CursorImage>(dix::CursorImage{std::move(image), {1, 1}})};
    {
        const CursorOverlay overlay{scene};
        EXPECT_THAT(pixels_of(scene.pixels), ElementsAre(0xff, 2, 3, 4));
    }
    EXPECT_THAT(pixels_of(scene.pixels), ElementsAre(1, 2, 3, 4));
}

} // namespace
} // namespace drivers::viewport_test
