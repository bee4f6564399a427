#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>
#include <xcb/composite.h>
#include <xcb/damage.h>

namespace test::compositing {
namespace {

using render::Box;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr int manual = XCB_COMPOSITE_REDIRECT_MANUAL;
constexpr int automatic = XCB_COMPOSITE_REDIRECT_AUTOMATIC;
constexpr std::uint32_t red = 0xff0000;
constexpr std::uint32_t green = 0xff00;
constexpr std::uint32_t blue = 0xff;

Box box_of(const xcb_rectangle_t& rectangle)
{
    return Box::at({rectangle.x, rectangle.y}, {rectangle.width, rectangle.height});
}

class Compositing : public testing::Test {
protected:
    Compositing()
    {
        REPLY(client, xfixes_query_version, 6, 0);
        REPLY(client, damage_query_version, 1, 1);
    }

    /// Drops the first report.
    xcb_damage_damage_t watch(xcb_drawable_t drawable, int level = XCB_DAMAGE_REPORT_LEVEL_RAW_RECTANGLES) const
    {
        const xcb_damage_damage_t damage = client.new_id();
        xcb_damage_create(client, damage, drawable, level);
        xcb_damage_subtract(client, damage, XCB_NONE, XCB_NONE);
        client.events();
        return damage;
    }

    std::vector<Box> reports() const
    {
        std::vector<Box> areas;
        for (const Event& event : client.events())
            areas.push_back(box_of(event.as<xcb_damage_notify_event_t>().area));
        return areas;
    }

    xcb_pixmap_t name_pixmap(xcb_window_t window) const
    {
        const xcb_pixmap_t pixmap = client.new_id();
        EXPECT_EQ(ERROR_OF(client, composite_name_window_pixmap, window, pixmap), 0);
        return pixmap;
    }

    void configure(xcb_window_t window, int field, int value) const
    {
        xcb_configure_window(client, window, field, &value);
    }
    std::uint32_t on_screen(render::Point at) const { return client.pixel(client.root(), at); }

    Server server;
    Client client{server};
};

TEST_F(Compositing, DamageNeedsItsVersionAskedFor)
{
    const Client hasty{server};
    EXPECT_EQ(ERROR_OF(hasty, damage_create, hasty.new_id(), hasty.root(), 0), XCB_REQUEST);
}

TEST_F(Compositing, AWindowsDamageIncludesItsBorderAndInferiorsButNotItsSiblings)
{
    const xcb_window_t window = client.show_window({10, 10, 50, 50});
    const xcb_window_t child = client.show_window({5, 5, 15, 15}, 0, 0, window);
    const xcb_window_t sibling = client.show_window({30, 30, 40, 40});
    configure(window, XCB_CONFIG_WINDOW_BORDER_WIDTH, 1);
    watch(window);
    client.fill(sibling, {0, 0, 9, 9}, red);
    client.fill(client.root(), {0, 0, 99, 99}, red);
    client.fill(child, {1, 1, 99, 99}, red);
    EXPECT_THAT(reports(), ElementsAre(Box{6, 6, 15, 15}));
    xcb_change_window_attributes(client, window, XCB_CW_BORDER_PIXEL, &red);
    EXPECT_THAT(reports(), ElementsAre(Box{-1, -1, 41, 0}, Box{-1, 0, 0, 40}, Box{40, 0, 41, 40}, Box{-1, 40, 41, 41}));
}

TEST_F(Compositing, AmongManyDamageObjectsEachHearsWhatItWouldAlone)
{
    const xcb_window_t frame = client.show_window({0, 0, 100, 100});
    const xcb_window_t window = client.show_window({10, 10, 90, 90}, 0, 0, frame);
    const xcb_window_t child = client.show_window({5, 5, 25, 25}, 0, 0, window);
    xcb_composite_redirect_window(client, frame, automatic);
    const xcb_pixmap_t contents = name_pixmap(frame);
    const std::vector<xcb_drawable_t> all{child, contents, window, frame, client.root()};
    for (const xcb_drawable_t each : all)
        watch(each);
    const xcb_gcontext_t gc = client.new_id();
    const std::uint32_t mode = XCB_SUBWINDOW_MODE_INCLUDE_INFERIORS;
    xcb_create_gc(client, gc, frame, XCB_GC_SUBWINDOW_MODE, &mode);
    const auto heard = [&] {
        const xcb_rectangle_t box{12, 12, 9, 9};
        for (const xcb_drawable_t each : all)
            xcb_poly_fill_rectangle(client, each, gc, 1, &box);
        std::vector<std::pair<xcb_drawable_t, Box>> reported;
        for (const Event& event : client.events()) {
            const auto notice = event.as<xcb_damage_notify_event_t>();
            reported.emplace_back(notice.drawable, box_of(notice.area));
        }
        return reported;
    };
    const auto among_few = heard();
    EXPECT_GE(among_few.size(), 20);
    for (int i = 0; i < 30; ++i)
        watch(client.show_window(Box::at({200, 10 * i}, {9, 9})));
    EXPECT_EQ(heard(), among_few);
}

TEST_F(Compositing, DamageGoesWithItsDrawable)
{
    const xcb_window_t window = client.show_window({0, 0, 9, 9});
    const xcb_pixmap_t pixmap = client.new_id();
    xcb_create_pixmap(client, 24, pixmap, window, 9, 9);
    const xcb_damage_damage_t of_window = watch(window);
    const xcb_damage_damage_t of_pixmap = watch(pixmap);
    xcb_free_pixmap(client, pixmap);
    xcb_destroy_window(client, window);
    EXPECT_EQ(ERROR_OF(client, damage_destroy, of_window), xcb_get_extension_data(client, &xcb_damage_id)->first_error);
    EXPECT_EQ(ERROR_OF(client, damage_destroy, of_pixmap), xcb_get_extension_data(client, &xcb_damage_id)->first_error);
}

TEST_F(Compositing, IntricateDamageIsSimplifiedWithoutLosingAny)
{
    watch(client.root(), XCB_DAMAGE_REPORT_LEVEL_DELTA_RECTANGLES);
    for (int dot = 0; dot < 1200; ++dot)
        client.fill(client.root(), Box::at({dot % 40 * 2, dot / 40 * 2}, {1, 1}), red);
    const std::vector<Box> areas = reports();
    for (int dot = 0; dot < 1200; ++dot)
        ASSERT_EQ(std::ranges::count_if(
                      areas, [&](const Box& box) { return box.contains(render::Point{dot % 40 * 2, dot / 40 * 2}); }),
                  1);
    client.fill(client.root(), {1, 1, 2, 2}, red);
    EXPECT_THAT(reports(), IsEmpty());
}

TEST_F(Compositing, WhatARepairLeavesIsSimplifiedToo)
{
    std::vector<xcb_rectangle_t> dots(1200);
    for (int dot = 0; dot < std::ssize(dots); ++dot)
        dots[dot] = {static_cast<std::int16_t>(1 + dot % 40 * 2), static_cast<std::int16_t>(1 + dot / 40 * 2), 1, 1};
    const xcb_xfixes_region_t region = client.new_id();
    xcb_xfixes_create_region(client, region, dots.size(), dots.data());
    const xcb_damage_damage_t damage = watch(client.root(), XCB_DAMAGE_REPORT_LEVEL_DELTA_RECTANGLES);
    client.fill(client.root(), {0, 0, 99, 99}, red);
    client.events();
    xcb_damage_subtract(client, damage, region, XCB_NONE);
    EXPECT_THAT(reports(), ElementsAre(Box{0, 0, 99, 99}));
}

TEST_F(Compositing, AManualWindowLeavesTheScreenAndComesBackWithItsContents)
{
    const xcb_window_t window = client.show_window({0, 0, 20, 20}, blue, XCB_EVENT_MASK_EXPOSURE);
    {
        const Client compositor{server};
        ASSERT_EQ(ERROR_OF(compositor, composite_redirect_window, window, manual), 0);
        EXPECT_EQ(ERROR_OF(client, composite_redirect_subwindows, client.root(), manual), XCB_ACCESS);
        EXPECT_EQ(ERROR_OF(client, composite_unredirect_window, window, manual), XCB_VALUE);
        watch(client.root());
        client.fill(window, {0, 0, 5, 5}, red);
        EXPECT_THAT(reports(), IsEmpty());
        EXPECT_EQ(on_screen({1, 1}), 0);
    }
    EXPECT_TRUE(eventually([&] { return on_screen({1, 1}) == red; }));
    EXPECT_EQ(on_screen({9, 9}), blue);
}

TEST_F(Compositing, ManualSubwindowsLeaveTheParentToTheCompositor)
{
    const xcb_window_t parent = client.show_window({0, 0, 50, 50}, green);
    xcb_composite_redirect_subwindows(client, parent, manual);
    const xcb_window_t child = client.show_window({0, 0, 20, 20}, blue, 0, parent);
    client.fill(parent, {0, 0, 50, 50}, red);
    xcb_clear_area(client, false, parent, 0, 0, 0, 0);
    EXPECT_EQ(on_screen({1, 1}), red);

    xcb_composite_unredirect_window(client, child, manual);
    EXPECT_EQ(on_screen({1, 1}), blue);
    xcb_composite_unredirect_subwindows(client, parent, manual);
    EXPECT_EQ(on_screen({30, 30}), green);
}

TEST_F(Compositing, ANamedPixmapIsTheWindowUntilThatIsResized)
{
    const xcb_window_t window = client.show_window({10, 10, 30, 30}, blue);
    configure(window, XCB_CONFIG_WINDOW_BORDER_WIDTH, 2);
    EXPECT_EQ(ERROR_OF(client, composite_name_window_pixmap, window, client.new_id()), XCB_MATCH);
    xcb_composite_redirect_window(client, window, automatic);
    const xcb_pixmap_t pixmap = name_pixmap(window);
    configure(window, XCB_CONFIG_WINDOW_X, 20);
    watch(pixmap);
    client.fill(window, {0, 0, 1, 1}, red);
    EXPECT_THAT(reports(), ElementsAre(Box{2, 2, 3, 3}));
    EXPECT_EQ(client.pixel(pixmap, {2, 2}), red);
    client.fill(pixmap, {3, 3, 4, 4}, green);
    EXPECT_EQ(on_screen({23, 13}), green);

    configure(window, XCB_CONFIG_WINDOW_WIDTH, 40);
    client.fill(pixmap, {4, 4, 5, 5}, green);
    EXPECT_EQ(on_screen({24, 14}), blue);
    xcb_destroy_window(client, window);
    EXPECT_EQ(client.pixel(pixmap, {2, 2}), red);
}

TEST_F(Compositing, TheBorderClipIsWhatShowsInTheParent)
{
    const xcb_window_t window = client.show_window({-5, 0, 20, 20});
    client.show_window({0, 10, 30, 30});
    const auto border_clip = [&] {
        const xcb_xfixes_region_t region = client.new_id();
        xcb_composite_create_region_from_border_clip(client, region, window);
        return box_of(REPLY(client, xfixes_fetch_region, region)->extents);
    };
    xcb_composite_redirect_window(client, window, XCB_COMPOSITE_REDIRECT_AUTOMATIC);
    EXPECT_EQ(border_clip(), (Box{5, 0, 25, 10}));
    xcb_composite_redirect_window(client, window, manual);
    EXPECT_EQ(border_clip(), Box{});
}

TEST_F(Compositing, TheOverlayStaysOnTopUnlistedUntilItsLastUserLeaves)
{
    xcb_composite_redirect_subwindows(client, client.root(), automatic);
    EXPECT_EQ(ERROR_OF(client, composite_release_overlay_window, client.root()), XCB_MATCH);
    {
        const Client compositor{server};
        const xcb_window_t overlay = REPLY(compositor, composite_get_overlay_window, compositor.root())->overlay_win;
        EXPECT_EQ(REPLY(client, composite_get_overlay_window, client.root())->overlay_win, overlay);
        xcb_composite_release_overlay_window(client, client.root());
        EXPECT_EQ(ERROR_OF(client, composite_redirect_window, overlay, manual), 0);
        client.fill(overlay, {0, 0, 640, 480}, red);

        const xcb_window_t window = client.show_window({0, 0, 9, 9}, blue);
        const std::uint32_t above_overlay[] = {overlay, XCB_STACK_MODE_ABOVE};
        xcb_configure_window(client, window, XCB_CONFIG_WINDOW_SIBLING | XCB_CONFIG_WINDOW_STACK_MODE, above_overlay);
        configure(overlay, XCB_CONFIG_WINDOW_STACK_MODE, XCB_STACK_MODE_BELOW);
        xcb_circulate_window(client, XCB_CIRCULATE_RAISE_LOWEST, client.root());
        EXPECT_EQ(on_screen({1, 1}), red);
        EXPECT_EQ(REPLY(client, query_tree, client.root())->children_len, 1);
    }
    EXPECT_TRUE(eventually([&] { return on_screen({1, 1}) == blue; }));
}

TEST_F(Compositing, ADestroyedOverlayIsMadeAgain)
{
    xcb_destroy_window(client, REPLY(client, composite_get_overlay_window, client.root())->overlay_win);
    const xcb_window_t overlay = REPLY(client, composite_get_overlay_window, client.root())->overlay_win;
    EXPECT_EQ(REPLY(client, get_window_attributes, overlay)->map_state, XCB_MAP_STATE_VIEWABLE);
}

TEST_F(Compositing, AWindowWiderThanSeveralMonitorsIsKeptWhole)
{
    const xcb_window_t window = client.show_window({0, 0, 12000, 4}, blue);
    xcb_composite_redirect_window(client, window, manual);
    EXPECT_EQ(client.pixel(name_pixmap(window), {11999, 3}), blue);
}

TEST(CompositingAtDepth8, AnAutomaticWindowShowsItsOwnPixelValues)
{
    const Server server{{"-screen", "0", "64x64x8"}};
    const Client client{server};
    xcb_composite_redirect_subwindows(client, client.root(), automatic);
    client.show_window({60, 60, 64, 64}, 0x5a);
    const auto image = REPLY(client, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, client.root(), 63, 63, 1, 1, ~0U);
    EXPECT_EQ(*xcb_get_image_data(image.get()), 0x5a);
}

} // namespace
} // namespace test::compositing
