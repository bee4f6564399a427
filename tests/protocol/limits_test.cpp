#include "tests/protocol/limits_support.hpp"
#include "tests/support/pict_formats.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <list>
#include <numeric>
#include <span>

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <xcb/damage.h>
#include <xcb/present.h>
#include <xcb/randr.h>
#include <xcb/sync.h>
#include <xcb/xfixes.h>

namespace test::limits {
namespace {

using testing::HasSubstr;

xcb_randr_output_t first_output(const Client& client)
{
    return *xcb_randr_get_screen_resources_outputs(REPLY(client, randr_get_screen_resources, client.root()).get());
}

xcb_xfixes_region_t make_region(const Client& client, std::span<const xcb_rectangle_t> rectangles)
{
    REPLY(client, xfixes_query_version, 6, 0);
    const xcb_xfixes_region_t region = client.new_id();
    EXPECT_EQ(ERROR_OF(client, xfixes_create_region, region, rectangles.size(), rectangles.data()), 0);
    return region;
}

xcb_pixmap_t make_pixmap(const Client& client, int depth, int side)
{
    const xcb_pixmap_t pixmap = client.new_id();
    EXPECT_EQ(ERROR_OF(client, create_pixmap, depth, pixmap, client.root(), side, side), 0);
    return pixmap;
}

/// On the root, at a frame that never comes.
int present_later(const Client& client, xcb_pixmap_t pixmap, xcb_xfixes_region_t valid, xcb_xfixes_region_t update,
                  std::uint64_t order = 0)
{
    return ERROR_OF(client, present_pixmap, client.root(), pixmap, 0, valid, update, 0, 0, XCB_NONE, XCB_NONE, XCB_NONE,
                    0, (1ULL << 60) + order, 0, 0, 0, nullptr);
}

class Memory : public testing::Test {
protected:
    int add_megabyte(const Client& owner, xcb_pixmap_t id) const
    {
        return ERROR_OF(owner, create_pixmap, 8, id, owner.root(), 1000, 1000);
    }

    const Server server{{"-maxmemory", "8", "-maxatoms", "1"}};
    const Client client{server};
    const std::string bulk = std::string(100'000, 'x');
};

TEST_F(Memory, PixmapsCountUntilTheLastUseIsGone)
{
    std::vector<xcb_pixmap_t> ids;
    EXPECT_EQ(successes([&](int) { return add_megabyte(client, ids.emplace_back(client.new_id())); }), 7);
    EXPECT_THAT(server.log(), HasSubstr("the limit of -maxmemory"));
    const Client other{server};
    EXPECT_EQ(add_megabyte(other, other.new_id()), 0);

    const xcb_gcontext_t gc = client.new_id();
    xcb_create_gc(client, gc, ids[0], XCB_GC_TILE, ids.data());
    xcb_free_pixmap(client, ids[0]);
    EXPECT_EQ(add_megabyte(client, ids.back()), XCB_ALLOC);
    xcb_free_gc(client, gc);
    EXPECT_EQ(add_megabyte(client, ids.back()), 0);
}

TEST_F(Memory, APropertyThatCannotGrowStaysAsItWas)
{
    const auto count = successes([&](int) {
        return ERROR_OF(client, change_property, XCB_PROP_MODE_APPEND, client.root(), XCB_ATOM_NOTICE, XCB_ATOM_STRING,
                        8, bulk.size(), bulk.data());
    });
    EXPECT_GT(count, 30);
    EXPECT_EQ(REPLY(client, get_property, false, client.root(), XCB_ATOM_NOTICE, XCB_ATOM_ANY, 0, 0)->bytes_after,
              count * bulk.size());
}

TEST_F(Memory, GlyphsCountAndAreAddedAllOrNone)
{
    const xcb_render_glyphset_t set = client.new_id();
    xcb_render_create_glyph_set(client, set, a8.id_for(client));
    const std::uint32_t count = successes([&](std::uint32_t i) {
        const std::array names{2 * i, 2 * i + 1};
        const std::array<xcb_render_glyphinfo_t, 2> metrics{{{4, 1}, {4, 24'999}}};
        return ERROR_OF(client, render_add_glyphs, set, 2, names.data(), metrics.data(), bulk.size(),
                        reinterpret_cast<const std::uint8_t*>(bulk.data()));
    });
    const std::uint32_t refused = 2 * count;
    EXPECT_GT(count, 70);
    EXPECT_EQ(ERROR_OF(client, render_free_glyphs, set, 1, &refused),
              xcb_get_extension_data(client, &xcb_render_id)->first_error + XCB_RENDER_GLYPH);
}

TEST_F(Memory, RegionsAndClipsCount)
{
    const xcb_xfixes_region_t region = make_region(client, crossing_stripes(250));
    EXPECT_EQ(successes([&](int) {
                  const xcb_gcontext_t gc = client.new_id();
                  xcb_create_gc(client, gc, client.root(), 0, nullptr);
                  return ERROR_OF(client, xfixes_set_gc_clip_region, gc, region, 0, 0);
              }),
              7);
}

TEST_F(Memory, NestedWindowsThatCannotPayForTheirClipsDoNotShow)
{
    const xcb_window_t top = client.show_window({0, 0, 500, 500});
    xcb_window_t window = top;
    for (std::uint32_t depth = 1; depth <= 10; ++depth) {
        const xcb_window_t parent = std::exchange(window, client.new_id());
        xcb_create_window(client, 0, window, parent, 0, 0, 500, 500, 0, 0, 0, XCB_CW_BACK_PIXEL, &depth);
        xcb_map_window(client, window);
    }
    // The region takes 1 MB, the shape as much, and the clips of each window 3 MB.
    const xcb_xfixes_region_t grid = make_region(client, crossing_stripes(250));
    xcb_xfixes_set_window_shape_region(client, top, XCB_SHAPE_SK_BOUNDING, 0, 0, grid);
    EXPECT_EQ(client.pixel(client.root(), {2, 2}), 1);
    EXPECT_THAT(server.log(), HasSubstr("the limit of -maxmemory"));
    xcb_xfixes_set_window_shape_region(client, top, XCB_SHAPE_SK_BOUNDING, 0, 0, XCB_NONE);
    EXPECT_EQ(client.pixel(client.root(), {2, 2}), 10);
}

TEST_F(Memory, AScaledFontCountsByItsSize)
{
    const auto fonts_that_fit = [&](int size) {
        const Client reader{server};
        const std::string name = "-misc-fixed-medium-r-normal--" + std::to_string(size) + "-*-*-*-c-*-iso8859-1";
        return successes([&](int) { return ERROR_OF(reader, open_font, reader.new_id(), name.size(), name.data()); });
    };
    EXPECT_GT(fonts_that_fit(30), 20);
    EXPECT_THAT(fonts_that_fit(500), testing::AllOf(testing::Gt(0), testing::Lt(6)));
}

TEST_F(Memory, TheAreasOfWaitingPresentationsCount)
{
    const xcb_xfixes_region_t region = make_region(client, crossing_stripes(250));
    const xcb_pixmap_t pixmap = make_pixmap(client, 24, 500);
    EXPECT_EQ(successes([&](int i) { return present_later(client, pixmap, region, XCB_NONE, i); }), 6);
}

TEST_F(Memory, TheValidValuesOfAnOutputsPropertyCount)
{
    const std::vector<std::int32_t> values(250'000);
    EXPECT_EQ(successes([&](int i) {
                  return ERROR_OF(client, randr_configure_output_property, first_output(client), 1 + i, false, false,
                                  values.size(), values.data());
              }),
              8);
}

TEST_F(Memory, WatchingSelectionsCountsWhileItLasts)
{
    const auto watch = [&](int name, std::uint32_t events) {
        return ERROR_OF(client, xfixes_select_selection_input, client.root(), name, events);
    };
    REPLY(client, xfixes_query_version, 6, 0);
    make_pixmap(client, 8, 2800);
    EXPECT_GT(successes([&](int i) { return watch(i, 1); }), 1000);
    EXPECT_EQ(watch(0, 0), 0);
    EXPECT_EQ(watch(0, 1), 0);
}

TEST_F(Memory, TheLooksThatACursorIsGivenCount)
{
    const auto make_cursor = [&](int side) {
        const xcb_cursor_t cursor = client.new_id();
        xcb_create_cursor(client, cursor, make_pixmap(client, 1, side), XCB_NONE, 0, 0, 0, 0, 0, 0, 0, 0);
        xcb_xfixes_set_cursor_name(client, cursor, 4, "hand");
        return cursor;
    };
    REPLY(client, xfixes_query_version, 6, 0);
    const xcb_cursor_t model = make_cursor(500);
    EXPECT_EQ(successes([&](int) { return ERROR_OF(client, xfixes_change_cursor, model, make_cursor(1)); }), 7);
    EXPECT_EQ(ERROR_OF(client, xfixes_change_cursor_by_name, model, 4, "hand"), XCB_ALLOC);
}

TEST_F(Memory, AtomsHaveALimitOfTheirOwn)
{
    EXPECT_EQ(successes([&](int i) {
                  const std::string name = std::to_string(i) + bulk.substr(0, 50'000);
                  return REPLY_ERROR_OF(client, intern_atom, false, name.size(), name.data());
              }),
              20);
    EXPECT_NE(Client{server}.atom("STILL_POSSIBLE"), XCB_NONE);
}

TEST_F(Memory, BackingStoreBeyondTheLimitLeavesTheServerWhole)
{
    const xcb_window_t window = client.create_window({0, 0, 4000, 4000}, 1);
    const std::uint32_t always = XCB_BACKING_STORE_ALWAYS;
    xcb_change_window_attributes(client, window, XCB_CW_BACKING_STORE, &always);
    EXPECT_EQ(ERROR_OF(client, map_window, window), 0);
    EXPECT_THAT(server.log(), HasSubstr("the limit of -maxmemory"));
    EXPECT_EQ(add_megabyte(client, client.new_id()), 0);
}

TEST(Limits, CrossingStripesAreRefusedBeforeTheyAreWorkedOut)
{
    Server server;
    const Client client{server};
    REPLY(client, xfixes_query_version, 6, 0);
    constexpr int count = 16'000;
    const auto stripes = crossing_stripes(count);
    const auto [across, down] = std::array{client.new_id(), client.new_id()};
    EXPECT_EQ(ERROR_OF(client, xfixes_create_region, across, 2 * count, stripes.data()), XCB_ALLOC);
    EXPECT_EQ(ERROR_OF(client, xfixes_create_region, across, count, stripes.data()), 0);
    EXPECT_EQ(ERROR_OF(client, xfixes_create_region, down, count, &stripes[count]), 0);
    EXPECT_EQ(ERROR_OF(client, xfixes_intersect_region, across, down, down), XCB_ALLOC);
    EXPECT_EQ(xcb_xfixes_fetch_region_rectangles_length(REPLY(client, xfixes_fetch_region, down).get()), count);
    EXPECT_THAT(server.log(), HasSubstr("the limit of -maxregion"));
}

TEST(Limits, PresentAndDamageRefuseCrossingStripesToo)
{
    const Server server{{"-maxregion", "1000"}};
    const Client client{server};
    REPLY(client, damage_query_version, 1, 1);
    const auto stripes = crossing_stripes(100);
    const xcb_xfixes_region_t across = make_region(client, std::span{stripes}.first(100));
    const xcb_xfixes_region_t down = make_region(client, std::span{stripes}.last(100));
    const xcb_pixmap_t pixmap = make_pixmap(client, 24, 200);
    EXPECT_EQ(present_later(client, pixmap, across, down), XCB_ALLOC);

    const xcb_damage_damage_t damage = client.new_id();
    xcb_damage_create(client, damage, pixmap, XCB_DAMAGE_REPORT_LEVEL_NON_EMPTY);
    EXPECT_EQ(ERROR_OF(client, damage_add, pixmap, across), 0);
    EXPECT_EQ(ERROR_OF(client, damage_subtract, damage, down, XCB_NONE), XCB_ALLOC);

    const xcb_window_t window = client.show_window({0, 0, 200, 200});
    xcb_xfixes_set_window_shape_region(client, window, XCB_SHAPE_SK_BOUNDING, 0, 0, across);
    EXPECT_EQ(ERROR_OF(client, damage_add, window, down), XCB_ALLOC);
}

TEST(Limits, ARegionThatIsBuiltInStepsIsExact)
{
    constexpr int bars = 600;
    const Server server;
    const Client client{server};
    std::vector<xcb_rectangle_t> stairs;
    stairs.reserve(bars);
    for (std::int16_t i = 0; i < bars; ++i)
        stairs.push_back({static_cast<std::int16_t>(2 * i), i, 1, bars});
    const xcb_xfixes_region_t id = make_region(client, stairs);
    const auto region = REPLY(client, xfixes_fetch_region, id);
    const std::span boxes{xcb_xfixes_fetch_region_rectangles(region.get()),
                          static_cast<std::size_t>(xcb_xfixes_fetch_region_rectangles_length(region.get()))};
    // Each row is a band of its own.
    EXPECT_EQ(boxes.size(), bars * bars);
    EXPECT_TRUE(std::ranges::all_of(boxes, [](const xcb_rectangle_t& box) {
        return box.width == 1 && box.height == 1 && box.x % 2 == 0 && box.y >= box.x / 2 && box.y < box.x / 2 + bars;
    }));
}

TEST(Limits, SoDoTheClipsOfADrawing)
{
    const Server server{{"-maxregion", "1000"}};
    const Client client{server};
    const auto stripes = crossing_stripes(100);
    const xcb_xfixes_region_t down = make_region(client, std::span{stripes}.last(100));
    const auto striped_window = [&](int x, xcb_xfixes_region_t shape) {
        const xcb_window_t window = client.show_window({x, 0, x + 200, 200});
        xcb_xfixes_set_window_shape_region(client, window, XCB_SHAPE_SK_BOUNDING, 0, 0, shape);
        return window;
    };
    const xcb_window_t window = striped_window(0, make_region(client, std::span{stripes}.first(100)));
    const xcb_gcontext_t gc = client.new_id();
    xcb_create_gc(client, gc, window, 0, nullptr);
    EXPECT_EQ(ERROR_OF(client, copy_area, striped_window(200, down), window, gc, 0, 0, 0, 0, 200, 200), XCB_ALLOC);

    const xcb_rectangle_t all{0, 0, 200, 200};
    EXPECT_EQ(ERROR_OF(client, poly_fill_rectangle, window, gc, 1, &all), 0);
    xcb_xfixes_set_gc_clip_region(client, gc, down, 0, 0);
    EXPECT_EQ(ERROR_OF(client, poly_fill_rectangle, window, gc, 1, &all), XCB_ALLOC);

    const xcb_render_picture_t picture = client.new_id();
    xcb_render_create_picture(client, picture, window, rgb24.id_for(client), 0, nullptr);
    xcb_xfixes_set_picture_clip_region(client, picture, down, 0, 0);
    EXPECT_EQ(ERROR_OF(client, render_fill_rectangles, XCB_RENDER_PICT_OP_SRC, picture, xcb_render_color_t{}, 1, &all),
              XCB_ALLOC);
}

TEST(Limits, WhatMakesWorkByBeingThereIsCountedForEachClient)
{
    const Server server;
    const Client client{server};
    REPLY(client, damage_query_version, 1, 1);
    const xcb_pixmap_t pixmap = make_pixmap(client, 24, 1);
    const auto add_alarm = [](const Client& owner, xcb_sync_alarm_t id) {
        return ERROR_OF(owner, sync_create_alarm, id, 0, nullptr);
    };
    const xcb_sync_alarm_t first = client.new_id();
    ASSERT_EQ(add_alarm(client, first), 0);
    EXPECT_EQ(successes([&](int) { return add_alarm(client, client.new_id()); }), 16'383);
    EXPECT_EQ(successes([&](int) { return ERROR_OF(client, damage_create, client.new_id(), pixmap, 0); }), 16'384);
    EXPECT_EQ(successes([&](int) { return ERROR_OF(client, present_select_input, client.new_id(), client.root(), 1); }),
              4096);
    EXPECT_THAT(server.log(),
                testing::AllOf(HasSubstr("the limit of alarms"), HasSubstr("the limit of damage objects")));

    const Client other{server};
    EXPECT_EQ(add_alarm(other, other.new_id()), 0);
    xcb_sync_destroy_alarm(client, first);
    EXPECT_EQ(add_alarm(client, first), 0);
}

TEST(Limits, WindowsNestAsDeepAsTheFlagSays)
{
    const Server server{{"-maxnesting", "5"}};
    const Client client{server};
    xcb_window_t parent = client.root();
    EXPECT_EQ(successes([&](int) {
                  const xcb_window_t outer = std::exchange(parent, client.new_id());
                  return ERROR_OF(client, create_window, 0, parent, outer, 0, 0, 1, 1, 0, 0, 0, 0, nullptr);
              }),
              5);
    EXPECT_THAT(server.log(), HasSubstr("the limit of -maxnesting"));
}

TEST(Limits, EachFixedLimitIsLoggedOnceForEachClient)
{
    const Server server;
    const auto lines_about = [&](const std::string& limit) {
        const std::string log = server.log();
        int count = 0;
        for (std::size_t at = 0; (at = log.find("the limit of " + limit, at)) != std::string::npos; ++at)
            ++count;
        return count;
    };
    for (int clients = 1; clients <= 2; ++clients) {
        const Client client{server};
        const xcb_pixmap_t bitmap = make_pixmap(client, 1, 5000);
        for (int repeat = 0; repeat < 2; ++repeat) {
            EXPECT_EQ(ERROR_OF(client, create_pixmap, 8, client.new_id(), client.root(), 40'000, 1), XCB_ALLOC);
            EXPECT_EQ(ERROR_OF(client, create_cursor, client.new_id(), bitmap, XCB_NONE, 0, 0, 0, 0, 0, 0, 0, 0),
                      XCB_ALLOC);
        }
        EXPECT_EQ(lines_about("a pixmap's size"), clients);
        EXPECT_EQ(lines_about("a cursor's size"), clients);
    }
}

TEST(Limits, AClientThatReadsNoEventsIsDropped)
{
    const Server server{{"-maxoutput", "1"}};
    const Client busy{server};
    RawClient deaf{server.number()};
    deaf.set_up();
    deaf.send(XCB_CHANGE_WINDOW_ATTRIBUTES, 0,
              {u32(deaf.root()), u32(XCB_CW_EVENT_MASK), u32(XCB_EVENT_MASK_PROPERTY_CHANGE)});
    deaf.sync();
    for (int i = 0; i < 150'000; ++i)
        xcb_change_property(busy, XCB_PROP_MODE_REPLACE, busy.root(), XCB_ATOM_NOTICE, XCB_ATOM_STRING, 8, 0, nullptr);
    EXPECT_TRUE(busy.sync());
    EXPECT_TRUE(deaf.is_closed_by_server());
    EXPECT_THAT(server.log(), HasSubstr("-maxoutput"));
}

TEST(Limits, AClientThatNeverFinishesConnectingIsDropped)
{
    const Server server{{"-to", "1"}};
    const RawClient client{server.number()};
    client.send("l");
    EXPECT_TRUE(client.is_closed_by_server());
    EXPECT_THAT(server.log(), HasSubstr("has not finished connecting"));
}

TEST(Limits, AThousandClientsAreServed)
{
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 4096));
    ::setrlimit(RLIMIT_NOFILE, &limit);
    const Server server;
    std::list<Client> clients;
    for (int i = 0; i < 1000; ++i)
        clients.emplace_back(server);
    EXPECT_TRUE(std::ranges::all_of(clients, &Client::sync));
}

TEST(Limits, WithoutDescriptorsNewcomersAreRefusedAndTheRestServed)
{
    const Server server{{"-lf", "40"}};
    const Client first{server};
    std::list<RawClient> crowd;
    for (int i = 0; i < 60; ++i)
        crowd.emplace_back(server.number());
    EXPECT_TRUE(crowd.back().is_closed_by_server());
    EXPECT_TRUE(first.sync());
    EXPECT_THAT(server.log(), HasSubstr("out of file descriptors"));
}

} // namespace
} // namespace test::limits
