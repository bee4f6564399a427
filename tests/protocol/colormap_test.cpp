#include "tests/support/client.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

using testing::ElementsAre;

std::vector<int> color_of(const Client& client, xcb_colormap_t colormap, std::uint32_t pixel)
{
    const auto reply = REPLY(client, query_colors, colormap, 1, &pixel);
    const xcb_rgb_t color = *xcb_query_colors_colors(reply.get());
    return {color.red, color.green, color.blue};
}

int store(const Client& client, xcb_colormap_t colormap, std::uint32_t pixel, std::uint16_t red, std::uint16_t green)
{
    const xcb_coloritem_t item{pixel, red, green, 0, XCB_COLOR_FLAG_RED | XCB_COLOR_FLAG_GREEN, 0};
    return ERROR_OF(client, store_colors, colormap, 1, &item);
}

class PseudoColor : public testing::Test {
protected:
    Server server{{"-screen", "0", "100x100x8"}};
    Client client{server};
    xcb_colormap_t colormap = client.screen().default_colormap;
};

TEST_F(PseudoColor, SharedCellsAreCountedPerClient)
{
    const Client other{server};
    const std::uint32_t pixel = REPLY(client, alloc_color, colormap, 0x1000, 0x2000, 0x3000)->pixel;
    EXPECT_EQ(ERROR_OF(other, free_colors, colormap, 0, 1, &pixel), XCB_ACCESS);
    EXPECT_EQ(REPLY(other, alloc_color, colormap, 0x10ff, 0x2000, 0x3000)->pixel, pixel);
    EXPECT_EQ(store(client, colormap, pixel, 0, 0), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 1, &pixel), 0);
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 1, &pixel), XCB_ACCESS);
    EXPECT_NE(REPLY(client, alloc_color, colormap, 0x4000, 0, 0)->pixel, pixel);
}

TEST_F(PseudoColor, AClientsCellsAreFreedWithIt)
{
    const Client hog{server};
    ASSERT_TRUE(REPLY(hog, alloc_color_cells, false, colormap, 254, 0));
    EXPECT_EQ(REPLY_ERROR_OF(client, alloc_color, colormap, 1000, 2000, 3000), XCB_ALLOC);
    xcb_kill_client(client, hog.create_window({0, 0, 1, 1}));
    EXPECT_TRUE(REPLY(client, alloc_color_cells, true, colormap, 1, 7));
}

TEST_F(PseudoColor, PlanesShareTheirComponents)
{
    const auto planes = REPLY(client, alloc_color_planes, true, colormap, 1, 1, 1, 0);
    const std::uint32_t base = *xcb_alloc_color_planes_pixels(planes.get());
    ASSERT_EQ(store(client, colormap, base, 0x1111, 0x2222), 0);
    ASSERT_EQ(store(client, colormap, base | planes->red_mask | planes->green_mask, 0x3333, 0x4444), 0);
    EXPECT_THAT(color_of(client, colormap, base | planes->red_mask), ElementsAre(0x3333, 0x2222, 0));
    EXPECT_THAT(color_of(client, colormap, base | planes->green_mask), ElementsAre(0x1111, 0x4444, 0));
}

TEST_F(PseudoColor, CopyingMovesAClientsCells)
{
    const std::uint32_t pixel =
        *xcb_alloc_color_cells_pixels(REPLY(client, alloc_color_cells, false, colormap, 1, 0).get());
    store(client, colormap, pixel, 0x5555, 0x6666);
    const xcb_colormap_t copy = client.new_id();
    xcb_copy_colormap_and_free(client, copy, colormap);
    EXPECT_THAT(color_of(client, copy, pixel), ElementsAre(0x5555, 0x6666, 0));
    EXPECT_EQ(store(client, copy, pixel, 0, 0), 0);
    EXPECT_EQ(store(client, colormap, pixel, 0, 0), XCB_ACCESS);
}

TEST_F(PseudoColor, FreeingUndoesOneAllocationForEachMentionOfACell)
{
    std::vector<std::uint32_t> pixels(3);
    std::ranges::generate(pixels, [&] { return REPLY(client, alloc_color, colormap, 0x1000, 0x2000, 0x3000)->pixel; });
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 2, pixels.data()), 0);
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 1, pixels.data()), 0);
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 1, pixels.data()), XCB_ACCESS);
}

TEST_F(PseudoColor, ALongListWithEveryPlaneFreesWhatItCan)
{
    const std::uint32_t pixel = REPLY(client, alloc_color, colormap, 0x1000, 0x2000, 0x3000)->pixel;
    std::vector<std::uint32_t> pixels(1'000'000);
    pixels.front() = 0x100;
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0xff, pixels.size(), pixels.data()), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, free_colors, colormap, 0, 1, &pixel), XCB_ACCESS);
}

} // namespace
} // namespace test
