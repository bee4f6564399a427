#include "tests/differential/rig.hpp"

#include <gtest/gtest.h>

namespace test {
namespace {

constexpr std::uint32_t colormap = id_of(0, 0);

const std::string color_names[] = {"red", "Light Sea Green", "grey37", "RebeccaPurple", "web gray", "no such colour"};

Scenario shared_colors(int visual_count)
{
    return [=](Random& random) {
        const std::uint32_t visual = first_visual + random.between(0, visual_count - 1);
        Steps steps{STEP(0, create_colormap, XCB_COLORMAP_ALLOC_NONE, colormap, the_root, visual)};
        const auto intensity = [&] {
            return random.one_in(2) ? random.pick({0, 0x8000, 0xffff}) : random.between(0, 0xffff);
        };
        for (int i = 0; i < 40; ++i) {
            const std::string& name = color_names[random.between(0, std::size(color_names) - 1)];
            const int client = random.between(0, 1);
            steps.push_back(random.pick({
                STEP(client, alloc_color, colormap, intensity(), intensity(), intensity()),
                STEP(client, lookup_color, colormap, name.size(), name),
            }));
        }
        return steps;
    };
}

TEST(Colormaps, EveryVisualOfEveryDepthAllocatesAlike)
{
    // RENDER fills cells of the default colormap, which Xvfb then prefers in other colormaps.
    for (const auto& [depth, visuals] : {std::pair{8, 6}, {15, 3}, {16, 3}, {24, 3}, {30, 3}})
        Rig{{"-screen", "0", fmt::format("160x120x{}", depth), "-extension", "RENDER"}}.expect_same(
            shared_colors(visuals), 12);
}

TEST(Colormaps, InstallingAndFreeingNotifyWindows)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps;
        const auto some_map = [&] { return random.one_in(4) ? the_colormap : id_of(0, random.between(0, 2)); };
        for (int index = 0; index < 3; ++index) {
            steps.push_back(STEP(0, create_colormap, XCB_COLORMAP_ALLOC_NONE, id_of(0, index), the_root, first_visual));
            steps.push_back(STEP(0, create_window, 0, id_of(0, 8 + index), the_root, 0, 0, 5, 5, 0, 0, 0,
                                 XCB_CW_EVENT_MASK, Values{XCB_EVENT_MASK_COLOR_MAP_CHANGE}));
        }
        for (int i = 0; i < 30; ++i) {
            const std::uint32_t window = id_of(0, 8 + random.between(0, 2));
            steps.push_back(random.pick({STEP(0, install_colormap, some_map()), STEP(0, uninstall_colormap, some_map()),
                                         STEP(0, change_window_attributes, window, XCB_CW_COLORMAP, Values{some_map()}),
                                         // Xvfb leaves this reply's padding as it found it.
                                         tidied(STEP(0, list_installed_colormaps, the_root), [](auto& reply) {
                                             reply[1] = 0;
                                             std::fill_n(&reply[10], 22, 0);
                                         })}));
        }
        for (int index = 0; index < 3; ++index)
            steps.push_back(STEP(0, free_colormap, id_of(0, index)));
        return steps;
    });
}

} // namespace
} // namespace test
