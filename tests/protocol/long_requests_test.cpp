#include "tests/support/client.hpp"
#include "tests/support/program.hpp"
#include "tests/support/wait.hpp"

#include <fstream>

#include <gmock/gmock.h>

namespace test::long_requests {
namespace {

/// Each of these takes many seconds, or hours.
enum class Shape { boxes, thin_lines, wide_dashed_lines, polygon, thin_arcs, wide_dashed_arcs, filled_arcs };

class LongDrawing : public testing::TestWithParam<Shape> {
protected:
    /// Returns once the drawing has started.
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
        ASSERT_TRUE(eventually([&] { return has_begun(); }));
    }

    /// No client can see a drawing half done, but the screen's file shows it.
    bool has_begun() const
    {
        constexpr std::size_t header = 4096;
        std::string start(header + 3 * 2000 * 4, '\0');
        std::ifstream{directory / "Xvfb_screen0"}.read(start.data(), std::ssize(start));
        return start.find("\xff\xff\xff", header) != std::string::npos;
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

    const TemporaryDirectory directory;
    const Server server{{"-screen", "0", "2000x2000x24", "-fbdir", directory / "", "-maxwait", "50"}};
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

TEST_P(LongDrawing, EndsWithAnErrorWhenItKeepsAReaderWaiting)
{
    EXPECT_THAT(other.pixels(window, {0, 0, 2000, 3}), testing::Contains(0xffffff));
    const auto errors = artist.events();
    ASSERT_EQ(errors.size(), 1);
    EXPECT_EQ(errors[0].as<xcb_generic_error_t>().error_code, XCB_ALLOC);
}

} // namespace
} // namespace test::long_requests
