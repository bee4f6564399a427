#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>

namespace test::long_requests {
namespace {

/// Each of these takes many seconds, or hours.
enum class Shape { boxes, thin_lines, wide_dashed_lines, polygon, thin_arcs, wide_dashed_arcs, filled_arcs };

class LongDrawing : public testing::TestWithParam<Shape> {
protected:
    /// Returns once another client has seen some of it.
    void SetUp() override
    {
        const bool is_wide = GetParam() == Shape::wide_dashed_lines || GetParam() == Shape::wide_dashed_arcs;
        const xcb_pixmap_t stipple = artist.new_id();
        xcb_create_pixmap(artist, 1, stipple, window, 3, 3);
        const std::array<std::uint32_t, 7> values{0xffffff,
                                                  is_wide ? 3000U : 0,
                                                  is_wide ? 2U : 0,
                                                  XCB_CAP_STYLE_ROUND,
                                                  XCB_FILL_STYLE_OPAQUE_STIPPLED,
                                                  stipple,
                                                  1};
        xcb_create_gc(artist, gc, window,
                      XCB_GC_BACKGROUND | XCB_GC_LINE_WIDTH | XCB_GC_LINE_STYLE | XCB_GC_CAP_STYLE | XCB_GC_FILL_STYLE |
                          XCB_GC_STIPPLE | XCB_GC_DASH_LIST,
                      values.data());
        draw();
        xcb_flush(artist);
        ASSERT_TRUE(
            eventually([&] { return std::ranges::count(other.pixels(window, {0, 0, 2000, 3}), 0xffffff) > 0; }));
    }

    void draw() const
    {
        constexpr int count = 1'000'000;
        std::vector<xcb_point_t> zigzag(count);
        for (int i = 0; i < count; ++i)
            zigzag[i] = {static_cast<std::int16_t>(i * 7 % 1999), static_cast<std::int16_t>(i % 2 * 2000)};
        const std::vector<xcb_arc_t> arcs(count, {0, 0, 1999, 1999, 0, 359 * 64});
        const std::vector<xcb_rectangle_t> boxes(count, {0, 0, 2000, 2000});
        switch (GetParam()) {
        case Shape::boxes: xcb_poly_fill_rectangle(artist, window, gc, count, boxes.data()); break;
        case Shape::polygon:
            xcb_fill_poly(artist, window, gc, XCB_POLY_SHAPE_COMPLEX, XCB_COORD_MODE_ORIGIN, count / 4, zigzag.data());
            break;
        case Shape::filled_arcs: xcb_poly_fill_arc(artist, window, gc, count, arcs.data()); break;
        case Shape::thin_arcs:
        case Shape::wide_dashed_arcs: xcb_poly_arc(artist, window, gc, count, arcs.data()); break;
        default: xcb_poly_line(artist, XCB_COORD_MODE_ORIGIN, window, gc, count, zigzag.data());
        }
    }

    const Server server{{"-screen", "0", "2000x2000x24"}};
    const Client artist{server};
    const Client other{server};
    const xcb_window_t window = artist.show_window({0, 0, 2000, 2000});
    const xcb_gcontext_t gc = artist.new_id();
    const bool is_shown = artist.sync();
};

INSTANTIATE_TEST_SUITE_P(Each, LongDrawing,
                         testing::Values(Shape::boxes, Shape::thin_lines, Shape::wide_dashed_lines, Shape::polygon,
                                         Shape::thin_arcs, Shape::wide_dashed_arcs, Shape::filled_arcs));

TEST_P(LongDrawing, ThePointerMovesAndItsClientCanBeKilled)
{
    other.move_pointer({7, 9});
    EXPECT_EQ(REPLY(other, query_pointer, other.root())->root_y, 9);
    EXPECT_EQ(ERROR_OF(other, kill_client, window), 0);
    EXPECT_FALSE(artist.sync());
}

class LongFill : public LongDrawing {};
INSTANTIATE_TEST_SUITE_P(Boxes, LongFill, testing::Values(Shape::boxes));

TEST_P(LongFill, FollowsItsWindowAndKeepsOffWhatComesToCoverIt)
{
    const xcb_window_t cover = other.show_window({0, 0, 10, 10}, 0x123456);
    xcb_clear_area(other, false, window, 0, 0, 0, 0);
    EXPECT_TRUE(eventually([&] { return other.pixel(window, {11, 0}) == 0xffffff; }));
    EXPECT_THAT(other.pixels(cover, {0, 0, 10, 10}), testing::Each(0x123456));
}

TEST_P(LongFill, EndsWithoutAnErrorWhenItsWindowIsDestroyed)
{
    ERROR_OF(other, destroy_window, window);
    EXPECT_THAT(artist.event_codes(), testing::IsEmpty());
}

TEST_P(LongFill, EndsWhenItsContextIsChanged)
{
    const std::uint8_t dash = 5;
    ERROR_OF(other, set_dashes, gc, 0, 1, &dash);
    EXPECT_THAT(artist.event_codes(), testing::IsEmpty());
}

TEST_P(LongFill, EndsWhenItsContextIsFreed)
{
    ERROR_OF(other, free_gc, gc);
    EXPECT_THAT(artist.event_codes(), testing::IsEmpty());
}

} // namespace
} // namespace test::long_requests
