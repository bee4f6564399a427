#include "tests/support/client.hpp"

#include <gmock/gmock.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using render::Point;
using testing::ElementsAre;
using testing::IsEmpty;

class Pointer : public testing::Test {
protected:
    Point position() const
    {
        const auto reply = REPLY(client, query_pointer, client.root());
        return {reply->root_x, reply->root_y};
    }

    static int grab(const Client& who, std::uint16_t events, int mode, xcb_window_t confine_to = XCB_NONE)
    {
        return REPLY(who, grab_pointer, false, who.root(), events, mode, XCB_GRAB_MODE_ASYNC, confine_to, XCB_NONE,
                     XCB_CURRENT_TIME)
            ->status;
    }

    Server server{{"-r"}};
    Client client{server};
};

TEST_F(Pointer, ItStaysInTheConfineToWindowAsThatMoves)
{
    const xcb_window_t cage = client.show_window({10, 10, 30, 30});
    ASSERT_EQ(grab(client, 0, XCB_GRAB_MODE_ASYNC, cage), XCB_GRAB_STATUS_SUCCESS);
    EXPECT_EQ(position(), (Point{29, 29}));
    client.move_pointer({0, 15});
    EXPECT_EQ(position(), (Point{10, 15}));

    int x = 100;
    xcb_configure_window(client, cage, XCB_CONFIG_WINDOW_X, &x);
    EXPECT_EQ(position(), (Point{100, 15}));
    x = 5000;
    xcb_configure_window(client, cage, XCB_CONFIG_WINDOW_X, &x);
    client.sync();
    EXPECT_EQ(grab(Client{server}, 0, XCB_GRAB_MODE_ASYNC), XCB_GRAB_STATUS_SUCCESS);
}

TEST_F(Pointer, NothingIsLostOrShownWhileItIsFrozen)
{
    grab(client, XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_POINTER_MOTION,
         XCB_GRAB_MODE_SYNC);
    client.button(1, true);
    client.button(1, false);
    client.move_pointer({7, 8});
    client.button(1, true);
    EXPECT_EQ(position(), (Point{320, 240}));
    EXPECT_THAT(client.events(), IsEmpty());
    xcb_allow_events(client, XCB_ALLOW_SYNC_POINTER, XCB_CURRENT_TIME);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_PRESS));
    xcb_allow_events(client, XCB_ALLOW_ASYNC_POINTER, XCB_CURRENT_TIME);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_RELEASE, XCB_MOTION_NOTIFY, XCB_BUTTON_PRESS));
    EXPECT_EQ(position(), (Point{7, 8}));
}

TEST_F(Pointer, ItsQueuedEventsKeepTheirOrderAmongTheKeyboards)
{
    client.select(client.root(),
                  XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_POINTER_MOTION);
    REPLY(client, grab_keyboard, false, client.root(), XCB_CURRENT_TIME, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_SYNC);
    client.move_pointer({1, 1});
    client.key(38, true);
    client.move_pointer({2, 2});
    client.move_pointer({3, 3});
    client.button(1, true);
    client.key(39, true);
    xcb_ungrab_keyboard(client, XCB_CURRENT_TIME);
    EXPECT_THAT(client.event_codes(),
                ElementsAre(XCB_MOTION_NOTIFY, XCB_KEY_PRESS, XCB_MOTION_NOTIFY, XCB_BUTTON_PRESS, XCB_KEY_PRESS));
}

TEST_F(Pointer, ItIsServedPastAFrozenKeyboardsLongQueue)
{
    constexpr int strokes = 30'000;
    client.select(client.root(), XCB_EVENT_MASK_BUTTON_PRESS);
    REPLY(client, grab_keyboard, false, client.root(), XCB_CURRENT_TIME, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_SYNC);
    for (int i = 0; i < 2 * strokes; ++i)
        xcb_test_fake_input(client, i % 2 == 0 ? XCB_KEY_PRESS : XCB_KEY_RELEASE, 38, 0, XCB_NONE, 0, 0, 0);
    client.button(1, true);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_PRESS));
    xcb_allow_events(client, XCB_ALLOW_ASYNC_KEYBOARD, XCB_CURRENT_TIME);
    EXPECT_EQ(std::ranges::count(client.event_codes(), XCB_KEY_PRESS), strokes);
}

TEST_F(Pointer, QueuedInputDoesNotGoToAClientThatIsClosing)
{
    const Client doomed{server};
    xcb_grab_button(doomed, false, doomed.root(), 0, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_SYNC, XCB_NONE, XCB_NONE, 0,
                    XCB_MOD_MASK_ANY);
    grab(doomed, 0, XCB_GRAB_MODE_SYNC);
    client.select(client.root(), XCB_EVENT_MASK_BUTTON_PRESS);
    client.button(1, true);
    xcb_kill_client(client, doomed.create_window({0, 0, 1, 1}));
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_PRESS));
}

TEST_F(Pointer, QueuedInputDoesNotGoToAWindowThatIsGoing)
{
    const Client other{server};
    other.select(other.root(), XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE);
    other.sync();
    const xcb_window_t window = client.show_window({0, 0, 50, 50}, 0, XCB_EVENT_MASK_BUTTON_PRESS);
    client.move_pointer({10, 10});
    REPLY(client, grab_pointer, false, window, 0, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_ASYNC, XCB_NONE, XCB_NONE,
          XCB_CURRENT_TIME);
    client.button(1, true);
    xcb_destroy_window(client, window);
    client.button(1, false);
    EXPECT_THAT(client.event_codes(), IsEmpty());
    EXPECT_THAT(other.event_codes(), ElementsAre(XCB_BUTTON_PRESS, XCB_BUTTON_RELEASE));
}

TEST_F(Pointer, OneHintComesUntilTheClientAsks)
{
    client.select(client.root(), XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_POINTER_MOTION_HINT);
    for (int round = 0; round < 2; ++round) {
        client.move_pointer({1, 1});
        client.move_pointer({2, 2});
        const auto events = client.events();
        ASSERT_EQ(events.size(), 1);
        EXPECT_EQ(events[0].as<xcb_motion_notify_event_t>().detail, XCB_MOTION_HINT);
        position();
    }
}

TEST_F(Pointer, TheHistoryIsRelativeToAWindowAndCutToIt)
{
    const xcb_window_t window = client.show_window({10, 10, 30, 30});
    const auto start = [&] {
        client.select(client.root(), XCB_EVENT_MASK_POINTER_MOTION);
        client.move_pointer({0, 0});
        return client.wait_for_event(XCB_MOTION_NOTIFY).as<xcb_motion_notify_event_t>().time;
    }();
    for (const Point point : {Point{12, 13}, {100, 100}, {20, 21}})
        client.move_pointer(point);
    const auto reply = REPLY(client, get_motion_events, window, start, XCB_CURRENT_TIME);
    ASSERT_EQ(reply->events_len, 2);
    EXPECT_EQ(xcb_get_motion_events_events(reply.get())[1].y, 11);
}

TEST_F(Pointer, OnABorderItIsInTheChildThatTheBorderHides)
{
    const xcb_window_t parent = client.show_window({10, 10, 30, 30});
    const int border = 5;
    xcb_configure_window(client, parent, XCB_CONFIG_WINDOW_BORDER_WIDTH, &border);
    const xcb_window_t child = client.show_window({-10, -10, 50, 50}, 0, 0, parent);
    client.move_pointer({12, 12});
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->child, parent);
    EXPECT_EQ(REPLY(client, query_pointer, parent)->child, child);
}

TEST_F(Pointer, TwoClientsOnOneWindowEachGetJustThePress)
{
    const Client other{server};
    for (const Client* each : {&std::as_const(client), &other})
        each->select(client.root(), XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE);
    client.key(38, true);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_KEY_PRESS));
    EXPECT_THAT(other.event_codes(), ElementsAre(XCB_KEY_PRESS));
}

TEST_F(Pointer, ButtonsAreMapped)
{
    const std::uint8_t map[] = {3, 0, 1, 4, 5, 6, 7, 8, 9, 10};
    ASSERT_EQ(REPLY(client, set_pointer_mapping, sizeof map, map)->status, XCB_MAPPING_STATUS_SUCCESS);
    client.select(client.root(), XCB_EVENT_MASK_BUTTON_PRESS);
    client.button(2, true);
    client.button(1, true);
    EXPECT_EQ(client.wait_for_event(XCB_BUTTON_PRESS).as<xcb_button_press_event_t>().detail, 3);
}

TEST_F(Pointer, ADelayedFakeHoldsBackItsClientOnly)
{
    const Client sleeper{server};
    xcb_test_fake_input(sleeper, XCB_MOTION_NOTIFY, false, 1, XCB_NONE, 9, 9, 0);
    EXPECT_EQ(REPLY(sleeper, query_pointer, sleeper.root())->root_x, 9);
    xcb_test_fake_input(sleeper, XCB_MOTION_NOTIFY, false, 3'600'000, XCB_NONE, 50, 50, 0);
    xcb_flush(sleeper);
    EXPECT_EQ(position(), (Point{9, 9}));
}

} // namespace
} // namespace test
