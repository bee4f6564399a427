#include "tests/support/pict_formats.hpp"
#include "tests/support/wait.hpp"
#include "tests/support/xinput.hpp"

#include <gmock/gmock.h>
#include <xcb/xfixes.h>
#include <xcb/xtest.h>

namespace test::fixes {
namespace {

using render::Point;
using testing::ElementsAre;
using testing::IsEmpty;

class Fixes : public testing::Test {
protected:
    Fixes() { REPLY(client, xfixes_query_version, 6, 0); }

    const xcb_query_extension_reply_t& extension() const { return *xcb_get_extension_data(client, &xcb_xfixes_id); }

    /// Two pixels of one colour, with the hotspot on the second.
    xcb_cursor_t make_cursor(std::uint16_t red, const std::string& name = "") const
    {
        const xcb_pixmap_t bitmap = client.new_id();
        const xcb_gcontext_t gc = client.new_id();
        const xcb_cursor_t cursor = client.new_id();
        const xcb_rectangle_t all{0, 0, 2, 1};
        xcb_create_pixmap(client, 1, bitmap, client.root(), 2, 1);
        xcb_create_gc(client, gc, bitmap, 0, nullptr);
        xcb_poly_fill_rectangle(client, bitmap, gc, 1, &all);
        xcb_create_cursor(client, cursor, bitmap, XCB_NONE, 0, 0, 0, red, 0, 0, 1, 0);
        if (!name.empty())
            xcb_xfixes_set_cursor_name(client, cursor, name.size(), name.data());
        return cursor;
    }

    void use(xcb_cursor_t cursor) const { xcb_change_window_attributes(client, client.root(), XCB_CW_CURSOR, &cursor); }

    std::uint32_t cursor_color() const
    {
        return *xcb_xfixes_get_cursor_image_cursor_image(REPLY(client, xfixes_get_cursor_image).get());
    }

    Server server;
    XiClient client{server.display()};
};

TEST_F(Fixes, TheVersionIsTheLowerOne)
{
    EXPECT_EQ(REPLY(client, xfixes_query_version, 9, 9)->major_version, 6);
    EXPECT_EQ(REPLY(client, xfixes_query_version, 4, 0)->major_version, 4);
}

TEST_F(Fixes, ASavedWindowCanGoToTheRootUnmapped)
{
    const xcb_window_t frame = client.show_window({0, 0, 90, 90});
    const xcb_window_t plug = client.show_window({0, 0, 9, 9});
    {
        const Client embedder{server};
        REPLY(embedder, xfixes_query_version, 6, 0);
        xcb_reparent_window(embedder, plug, embedder.show_window({5, 5, 50, 50}, 0, 0, frame), 0, 0);
        ASSERT_EQ(ERROR_OF(embedder, xfixes_change_save_set, XCB_XFIXES_SAVE_SET_MODE_INSERT,
                           XCB_XFIXES_SAVE_SET_TARGET_ROOT, XCB_XFIXES_SAVE_SET_MAPPING_UNMAP, plug),
                  0);
    }
    ASSERT_TRUE(eventually([&] { return REPLY(client, query_tree, plug)->parent == client.root(); }));
    EXPECT_EQ(REPLY(client, get_window_attributes, plug)->map_state, XCB_MAP_STATE_UNMAPPED);
}

TEST_F(Fixes, TheEndOfASelectionsOwnerIsReported)
{
    xcb_xfixes_select_selection_input(client, client.root(), XCB_ATOM_PRIMARY,
                                      XCB_XFIXES_SELECTION_EVENT_MASK_SELECTION_CLIENT_CLOSE);
    client.sync();
    {
        const Client owner{server};
        ASSERT_EQ(ERROR_OF(owner, set_selection_owner, owner.create_window({0, 0, 1, 1}), XCB_ATOM_PRIMARY, 0), 0);
    }
    const auto event = client.wait_for_event(extension().first_event).as<xcb_xfixes_selection_notify_event_t>();
    EXPECT_EQ(event.subtype, XCB_XFIXES_SELECTION_EVENT_SELECTION_CLIENT_CLOSE);
    EXPECT_EQ(event.owner, XCB_NONE);
}

TEST_F(Fixes, ANewCursorIsAnnouncedOnceAndCanBeRead)
{
    xcb_xfixes_select_cursor_input(client, client.root(), XCB_XFIXES_CURSOR_NOTIFY_MASK_DISPLAY_CURSOR);
    client.move_pointer({7, 8});
    EXPECT_THAT(client.events(), IsEmpty());
    const xcb_cursor_t cursor = make_cursor(0xffff, "hand");
    use(cursor);
    client.move_pointer({17, 18});
    const auto events = client.events();
    ASSERT_EQ(events.size(), 1);
    const auto event = events[0].as<xcb_xfixes_cursor_notify_event_t>();
    EXPECT_EQ(event.name, client.atom("hand"));

    const auto image = REPLY(client, xfixes_get_cursor_image_and_name);
    EXPECT_THAT((std::array{+image->x, +image->y, +image->width, +image->height, +image->xhot, +image->yhot}),
                ElementsAre(17, 18, 2, 1, 1, 0));
    EXPECT_EQ(image->cursor_serial, event.cursor_serial);
    EXPECT_EQ(xcb_xfixes_get_cursor_image_and_name_cursor_image(image.get())[1], 0xffff0000);
    EXPECT_EQ(std::string(xcb_xfixes_get_cursor_image_and_name_name(image.get()), image->nbytes), "hand");

    xcb_recolor_cursor(client, cursor, 0, 0, 0, 0, 0, 0xffff);
    EXPECT_NE(client.events().at(0).as<xcb_xfixes_cursor_notify_event_t>().cursor_serial, event.cursor_serial);
}

TEST_F(Fixes, CursorsInUseAreReplacedEvenWithoutAnId)
{
    const xcb_cursor_t cursor = make_cursor(0x1100);
    use(cursor);
    xcb_xfixes_change_cursor(client, make_cursor(0x2200, "text"), cursor);
    EXPECT_EQ(cursor_color(), 0xff220000);
    EXPECT_EQ(REPLY(client, xfixes_get_cursor_name, cursor)->atom, client.atom("text"));
    xcb_free_cursor(client, cursor);
    xcb_xfixes_change_cursor_by_name(client, make_cursor(0x3300), 5, "other");
    EXPECT_EQ(cursor_color(), 0xff220000);
    xcb_xfixes_change_cursor_by_name(client, make_cursor(0x3300), 4, "text");
    EXPECT_EQ(cursor_color(), 0xff330000);
}

TEST_F(Fixes, AFrameCanBeReplacedByItsOwnAnimation)
{
    const xcb_render_animcursorelt_t frames[] = {{make_cursor(0x1100), 9}, {make_cursor(0x2200), 9}};
    const xcb_cursor_t animation = client.new_id();
    xcb_render_create_anim_cursor(client, animation, 2, frames);
    use(frames[1].cursor);
    EXPECT_EQ(ERROR_OF(client, xfixes_change_cursor, animation, frames[1].cursor), 0);
    EXPECT_EQ(cursor_color(), 0xff110000);
}

TEST_F(Fixes, EachHideCursorAllowsOneShowCursor)
{
    xcb_xfixes_hide_cursor(client, client.root());
    xcb_xfixes_hide_cursor(client, client.root());
    EXPECT_EQ(ERROR_OF(client, xfixes_show_cursor, client.root()), 0);
    const Client other{server};
    REPLY(other, xfixes_query_version, 6, 0);
    EXPECT_EQ(ERROR_OF(other, xfixes_show_cursor, other.root()), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, xfixes_show_cursor, client.root()), 0);
    EXPECT_EQ(ERROR_OF(client, xfixes_show_cursor, client.root()), XCB_MATCH);
}

TEST_F(Fixes, RegionsStayWithinSixteenBits)
{
    const xcb_xfixes_region_t region = client.new_id();
    const xcb_rectangle_t box{0, 0, 10, 10};
    xcb_xfixes_create_region(client, region, 1, &box);
    xcb_xfixes_expand_region(client, region, region, 65535, 65535, 0, 0);
    xcb_xfixes_translate_region(client, region, 0, 32760);
    const xcb_rectangle_t extents = REPLY(client, xfixes_fetch_region, region)->extents;
    EXPECT_THAT((std::array{+extents.x, +extents.y, +extents.width, +extents.height}),
                ElementsAre(-32768, 32760, 65535, 7));
}

TEST_F(Fixes, ARegionClipsAPictureAndCanBeReadBack)
{
    const xcb_window_t window = client.show_window({0, 0, 3, 1});
    const xcb_render_picture_t picture = client.new_id();
    const xcb_xfixes_region_t region = client.new_id();
    const xcb_xfixes_region_t copy = client.new_id();
    const xcb_rectangle_t dot{0, 0, 1, 1};
    const xcb_rectangle_t all{0, 0, 3, 1};
    xcb_render_create_picture(client, picture, window, rgb24.id_for(client), 0, nullptr);
    EXPECT_EQ(ERROR_OF(client, xfixes_create_region_from_picture, copy, picture), XCB_MATCH);
    xcb_xfixes_create_region(client, region, 1, &dot);
    xcb_xfixes_set_picture_clip_region(client, picture, region, 1, 0);
    xcb_render_fill_rectangles(client, XCB_RENDER_PICT_OP_SRC, picture, {0, 0, 0xffff, 0}, 1, &all);
    EXPECT_THAT(client.pixels(window, {0, 0, 3, 1}), ElementsAre(0, 0xff, 0));
    xcb_xfixes_create_region_from_picture(client, copy, picture);
    EXPECT_EQ(REPLY(client, xfixes_fetch_region, copy)->extents.width, 1);
}

TEST_F(Fixes, TheDisconnectModeIsEachClientsOwn)
{
    xcb_xfixes_set_client_disconnect_mode(client, XCB_XFIXES_CLIENT_DISCONNECT_FLAGS_TERMINATE);
    EXPECT_EQ(REPLY(client, xfixes_get_client_disconnect_mode)->disconnect_mode, 1);
    const Client other{server};
    REPLY(other, xfixes_query_version, 6, 0);
    EXPECT_EQ(REPLY(other, xfixes_get_client_disconnect_mode)->disconnect_mode, 0);
}

TEST(DisconnectMode, ADispensableClientDoesNotKeepTheServerUp)
{
    Server server{{"-terminate"}};
    const Client daemon{server};
    REPLY(daemon, xfixes_query_version, 6, 0);
    ASSERT_EQ(ERROR_OF(daemon, xfixes_set_client_disconnect_mode, XCB_XFIXES_CLIENT_DISCONNECT_FLAGS_TERMINATE), 0);
    {
        const Client program{server};
        const xcb_window_t window = Client{server}.create_window({0, 0, 1, 1});
        ASSERT_TRUE(eventually([&] { return !REPLY(program, get_geometry, window); }));
        EXPECT_TRUE(program.sync());
    }
    EXPECT_EQ(server.process().wait(), 0);
}

class Barriers : public Fixes {
protected:
    int create(xcb_xfixes_barrier_t barrier, render::Box line, int allowed = 0,
               const std::vector<std::uint16_t>& devices = {}) const
    {
        return ERROR_OF(client, xfixes_create_pointer_barrier, barrier, client.root(), line.x1, line.y1, line.x2,
                        line.y2, allowed, devices.size(), devices.data());
    }

    /// Returns where the pointer ends up.
    Point push(Point by) const
    {
        xcb_test_fake_input(client, XCB_MOTION_NOTIFY, true, 0, XCB_NONE, by.x, by.y, 0);
        const auto reply = REPLY(client, query_pointer, client.root());
        return {reply->root_x, reply->root_y};
    }

    Point push(Point from, Point by) const
    {
        client.move_pointer(from);
        return push(by);
    }

    /// The type, the event ID and the flags of each.
    std::vector<std::array<std::uint32_t, 3>> barrier_events() const
    {
        std::vector<std::array<std::uint32_t, 3>> all;
        for (const Event& event : client.events()) {
            const auto words = event.as<std::array<std::uint32_t, 10>>();
            all.push_back({event.bytes[8], words[4], words[9]});
        }
        return all;
    }

    xcb_xfixes_barrier_t wall = client.new_id();
};

TEST_F(Barriers, TheyStopRelativeMotionInForbiddenDirections)
{
    ASSERT_EQ(create(wall, {100, 50, 100, 0}, XCB_XFIXES_BARRIER_DIRECTIONS_NEGATIVE_X), 0);
    EXPECT_EQ(push({90, 10}, {30, 6}), (Point{99, 16}));
    EXPECT_EQ(push({110, 10}, {-30, 0}), (Point{80, 10}));
    EXPECT_EQ(push({90, 51}, {30, 0}), (Point{120, 51}));
    EXPECT_EQ(push({90, 0}, {30, -30}), (Point{99, 0}));
    xcb_xfixes_delete_pointer_barrier(client, wall);
    EXPECT_EQ(push({90, 10}, {30, 0}), (Point{120, 10}));
    EXPECT_EQ(ERROR_OF(client, xfixes_delete_pointer_barrier, wall), extension().first_error + 1);
}

TEST_F(Barriers, ACornerDoesNotLeak)
{
    ASSERT_EQ(create(wall, {100, 0, 100, 100}), 0);
    ASSERT_EQ(create(client.new_id(), {0, 100, 100, 100}), 0);
    for (const Point by : {Point{20, 20}, Point{40, 20}, Point{20, 40}})
        EXPECT_EQ(push({90, 90}, by), (Point{99, 99}));
}

TEST_F(Barriers, TheyAreStraightAndForMasters)
{
    const int bad_device = xcb_get_extension_data(client, &xcb_input_id)->first_error;
    EXPECT_EQ(create(wall, {0, 0, 5, 5}), XCB_VALUE);
    EXPECT_EQ(create(wall, {5, 5, 5, 5}), XCB_VALUE);
    EXPECT_EQ(create(wall, {5, 0, 5, 9}, 0, {4}), bad_device);
    EXPECT_EQ(create(wall, {5, 0, 5, 9}, 0, {2}), 0);
    EXPECT_EQ(push({9, 3}, {-9, 0}), (Point{5, 3}));
}

TEST_F(Barriers, TheirClientHearsOfHitsAndCanLetThePointerThrough)
{
    using Seen = std::array<std::uint32_t, 3>;
    constexpr std::uint32_t hit = XCB_INPUT_BARRIER_HIT;
    constexpr std::uint32_t leave = XCB_INPUT_BARRIER_LEAVE;
    ASSERT_EQ(create(wall, {100, 0, 100, 50}), 0);
    ASSERT_EQ(client.select_xi(client.root(), XCB_INPUT_DEVICE_ALL_MASTER, {hit, leave}), 0);
    push({90, 10}, {30, 0});
    push({5, 0});
    push({-20, 0});
    push({30, 0});
    EXPECT_THAT(barrier_events(), ElementsAre(Seen{hit, 1, 0}, Seen{hit, 1, 0}, Seen{leave, 1, 0}, Seen{hit, 2, 0}));

    xcb_input_barrier_release_pointer_info_t release{2, {}, wall, 1};
    xcb_input_xi_barrier_release_pointer(client, 1, &release);
    EXPECT_EQ(push({10, 0}), (Point{99, 10}));
    release.eventid = 2;
    xcb_input_xi_barrier_release_pointer(client, 1, &release);
    EXPECT_EQ(push({10, 0}), (Point{109, 10}));
    EXPECT_EQ(push({-20, 0}), (Point{100, 10}));
    EXPECT_THAT(barrier_events(), ElementsAre(Seen{hit, 2, 0}, Seen{leave, 2, XCB_INPUT_BARRIER_FLAGS_POINTER_RELEASED},
                                              Seen{hit, 3, 0}));
}

} // namespace
} // namespace test::fixes
