#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>
#include <xcb/dpms.h>
#include <xcb/screensaver.h>

namespace test::saver {
namespace {

class Saver : public testing::Test {
protected:
    Saver()
    {
        xcb_screensaver_select_input(client, client.root(),
                                     XCB_SCREENSAVER_EVENT_NOTIFY_MASK | XCB_SCREENSAVER_EVENT_CYCLE_MASK);
    }

    xcb_screensaver_notify_event_t next_change() const
    {
        return client.wait_for_event(xcb_get_extension_data(client, &xcb_screensaver_id)->first_event)
            .as<xcb_screensaver_notify_event_t>();
    }
    xcb_screensaver_query_info_reply_t info() const { return *REPLY(client, screensaver_query_info, client.root()); }
    int power_level() const { return REPLY(client, dpms_info)->power_level; }
    static int offer_window(const Client& from, std::uint32_t color, int depth = 0)
    {
        return ERROR_OF(from, screensaver_set_attributes, from.root(), 0, 0, 50, 50, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT,
                        depth, XCB_COPY_FROM_PARENT, XCB_CW_BACK_PIXEL, &color);
    }

    Server server;
    Client client{server};
};

TEST_F(Saver, StartsAfterItsTimeoutCyclesAndEndsWithInput)
{
    xcb_set_screen_saver(client, 1, 1, XCB_BLANKING_DEFAULT, XCB_EXPOSURES_DEFAULT);
    const auto start = next_change();
    EXPECT_EQ(start.state, XCB_SCREENSAVER_STATE_ON);
    EXPECT_EQ(start.kind, XCB_SCREENSAVER_KIND_BLANKED);
    EXPECT_FALSE(start.forced);
    EXPECT_GE(info().ms_since_user_input, 1000);
    EXPECT_EQ(next_change().state, XCB_SCREENSAVER_STATE_CYCLE);

    xcb_set_screen_saver(client, 0, 0, XCB_BLANKING_DEFAULT, XCB_EXPOSURES_DEFAULT);
    client.events();
    client.move_pointer({1, 1});
    EXPECT_EQ(next_change().state, XCB_SCREENSAVER_STATE_OFF);
    EXPECT_EQ(info().state, XCB_SCREENSAVER_STATE_DISABLED);
}

TEST_F(Saver, ShowsTheWindowOfOneClient)
{
    const Client rival{server};
    EXPECT_EQ(offer_window(client, 0, 7), XCB_MATCH);
    ASSERT_EQ(offer_window(client, 0xff00ff), 0);
    EXPECT_EQ(offer_window(rival, 0), XCB_ACCESS);

    xcb_force_screen_saver(client, XCB_SCREEN_SAVER_ACTIVE);
    const auto start = next_change();
    EXPECT_TRUE(start.forced);
    EXPECT_EQ(start.kind, XCB_SCREENSAVER_KIND_EXTERNAL);
    EXPECT_EQ(start.window, info().saver_window);
    EXPECT_EQ(client.pixel(client.root(), {5, 5}), 0xff00ff);

    xcb_force_screen_saver(client, XCB_SCREEN_SAVER_RESET);
    EXPECT_EQ(client.pixel(client.root(), {5, 5}), 0);
    EXPECT_EQ(REPLY_ERROR_OF(client, get_window_attributes, start.window), XCB_WINDOW);
    ASSERT_EQ(ERROR_OF(client, screensaver_unset_attributes, client.root()), 0);
    EXPECT_EQ(offer_window(rival, 0), 0);
}

TEST_F(Saver, IsHeldOffUntilTheSuspendingClientLeaves)
{
    std::optional<Client> player{server};
    for (const bool suspend : {true, true, false})
        ASSERT_EQ(ERROR_OF(*player, screensaver_suspend, suspend), 0);
    xcb_set_screen_saver(client, 1, 0, XCB_BLANKING_DEFAULT, XCB_EXPOSURES_DEFAULT);
    xcb_dpms_set_timeouts(client, 0, 0, 1);
    ASSERT_TRUE(eventually([&] { return info().ms_since_user_input > 1200; }));
    EXPECT_EQ(info().state, XCB_SCREENSAVER_STATE_OFF);
    EXPECT_EQ(power_level(), XCB_DPMS_DPMS_MODE_ON);

    player.reset();
    EXPECT_EQ(next_change().state, XCB_SCREENSAVER_STATE_ON);
    EXPECT_TRUE(eventually([&] { return power_level() == XCB_DPMS_DPMS_MODE_OFF; }));
}

TEST_F(Saver, PowerLevelsAreForcedAndEndWithInput)
{
    xcb_dpms_force_level(client, XCB_DPMS_DPMS_MODE_SUSPEND);
    EXPECT_EQ(power_level(), XCB_DPMS_DPMS_MODE_SUSPEND);
    EXPECT_EQ(next_change().state, XCB_SCREENSAVER_STATE_ON);
    client.key(38, true);
    EXPECT_EQ(power_level(), XCB_DPMS_DPMS_MODE_ON);
    EXPECT_EQ(ERROR_OF(client, dpms_force_level, 4), XCB_VALUE);

    xcb_dpms_force_level(client, XCB_DPMS_DPMS_MODE_OFF);
    xcb_dpms_disable(client);
    EXPECT_EQ(power_level(), XCB_DPMS_DPMS_MODE_ON);
    EXPECT_FALSE(REPLY(client, dpms_info)->state);
    EXPECT_EQ(ERROR_OF(client, dpms_force_level, XCB_DPMS_DPMS_MODE_OFF), XCB_MATCH);
}

TEST_F(Saver, PowerTimeoutsMustRise)
{
    EXPECT_EQ(ERROR_OF(client, dpms_set_timeouts, 100, 0, 300), 0);
    EXPECT_EQ(ERROR_OF(client, dpms_set_timeouts, 200, 100, 0), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, dpms_set_timeouts, 0, 200, 100), XCB_VALUE);
    const auto kept = REPLY(client, dpms_get_timeouts);
    EXPECT_THAT((std::array{kept->standby_timeout, kept->suspend_timeout, kept->off_timeout}),
                testing::ElementsAre(100, 0, 300));
}

} // namespace
} // namespace test::saver
