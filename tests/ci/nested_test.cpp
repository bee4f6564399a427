#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>

#include <gmock/gmock.h>
#include <xcb/xfixes.h>

namespace test {
namespace {

/// The parameter is the server that it is nested in.
class Nested : public testing::TestWithParam<std::string> {
protected:
    Nested()
    {
        EXPECT_TRUE(eventually([&] { return REPLY(outside, query_tree, outside.root())->children_len == 1; }));
        window = *xcb_query_tree_children(REPLY(outside, query_tree, outside.root()).get());
        configure(XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, {100, 50});
        EXPECT_TRUE(eventually([&] { return REPLY(outside, get_window_attributes, window)->map_state != 0; }));
    }

    void configure(std::uint16_t mask, std::array<std::uint32_t, 2> values) const
    {
        EXPECT_EQ(ERROR_OF(outside, configure_window, window, mask, values.data()), 0);
    }

    bool shows(render::Point point, std::uint32_t color) const
    {
        inside.sync();
        return eventually([&] { return (outside.pixel(window, point) & 0xffffff) == color; });
    }

    bool is_held(int keycode) const { return REPLY(inside, query_keymap)->keys[keycode / 8] >> keycode % 8 & 1; }

    Server host{{"-r"}, {}, GetParam() == "Xvfb" ? "Xvfb" : xebec};
    Client outside{host};
    Server server{{"-backend", "nested", "-screen", "0", "300x200x24"}, host.variables()};
    Client inside{server};
    xcb_window_t window = XCB_NONE;
};

INSTANTIATE_TEST_SUITE_P(Hosts, Nested, testing::Values("Xebec", "Xvfb"));

TEST_P(Nested, ShowsItsScreenAndRepairsIt)
{
    inside.show_window({10, 10, 50, 50}, 0x123456);
    EXPECT_TRUE(shows({20, 20}, 0x123456));
    xcb_destroy_window(outside, outside.show_window({100, 50, 200, 150}, 0xffffff));
    EXPECT_TRUE(shows({20, 20}, 0x123456));
    EXPECT_TRUE(shows({60, 60}, 0));
}

TEST_P(Nested, PassesThePointerAndTheKeysIn)
{
    inside.select(inside.root(), XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_KEY_PRESS);
    inside.sync();
    for (const render::Point point : {render::Point{0, 0}, {123, 45}, {299, 199}}) {
        outside.move_pointer(point + render::Point{100, 50});
        outside.button(3, true);
        outside.button(3, false);
        const auto press = inside.wait_for_event(XCB_BUTTON_PRESS).as<xcb_button_press_event_t>();
        EXPECT_EQ(std::tuple(press.detail, press.root_x, press.root_y), std::tuple(3, point.x, point.y));
    }
    outside.key(38, true);
    EXPECT_EQ(inside.wait_for_event(XCB_KEY_PRESS).as<xcb_key_press_event_t>().detail, 38);
}

TEST_P(Nested, LetsGoOfKeysWhenItLosesTheFocus)
{
    xcb_set_input_focus(outside, XCB_INPUT_FOCUS_NONE, window, XCB_CURRENT_TIME);
    outside.key(50, true);
    ASSERT_TRUE(eventually([&] { return is_held(50); }));
    EXPECT_EQ(ERROR_OF(outside, set_input_focus, XCB_INPUT_FOCUS_NONE, XCB_NONE, XCB_CURRENT_TIME), 0);
    EXPECT_TRUE(eventually([&] { return !is_held(50); }));
}

TEST_P(Nested, PassesItsCursorOut)
{
    const auto cursor_of = [](const Client& client) {
        REPLY(client, xfixes_query_version, 6, 0);
        const auto image = REPLY(client, xfixes_get_cursor_image);
        const std::uint32_t* pixels = xcb_xfixes_get_cursor_image_cursor_image(image.get());
        return std::tuple(image->xhot, image->yhot, std::vector(pixels, pixels + image->width * image->height));
    };
    outside.move_pointer({150, 100});
    const auto before = cursor_of(inside);
    EXPECT_EQ(server.run({"xsetroot", "-cursor_name", "gumby", "-fg", "red"}).status, 0);
    ASSERT_NE(cursor_of(inside), before);
    EXPECT_TRUE(eventually([&] { return cursor_of(outside) == cursor_of(inside); }));
}

TEST_P(Nested, ItsScreenAndItsWindowFollowEachOthersSize)
{
    configure(XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, {401, 333});
    EXPECT_TRUE(eventually([&] { return REPLY(inside, get_geometry, inside.root())->width == 401; }));
    EXPECT_THAT(server.run({"xrandr"}).output, testing::HasSubstr("window connected primary 401x333+0+0"));
    inside.show_window({390, 320, 401, 333}, 0x00ff00);
    EXPECT_TRUE(shows({400, 332}, 0x00ff00));

    EXPECT_EQ(server.run({"xrandr", "-s", "640x480"}).status, 0);
    EXPECT_TRUE(eventually([&] { return REPLY(outside, get_geometry, window)->height == 480; }));
}

TEST_P(Nested, EndsWhenItsWindowIsClosed)
{
    const xcb_client_message_event_t message{.response_type = XCB_CLIENT_MESSAGE,
                                             .format = 32,
                                             .window = window,
                                             .type = outside.atom("WM_PROTOCOLS"),
                                             .data = {.data32 = {outside.atom("WM_DELETE_WINDOW")}}};
    EXPECT_EQ(ERROR_OF(outside, send_event, false, window, 0, reinterpret_cast<const char*>(&message)), 0);
    EXPECT_EQ(server.process().wait(), 0);
}

TEST_P(Nested, EndsWithItsHost)
{
    host.process().send_signal(SIGTERM);
    EXPECT_EQ(server.process().wait(), 0);
    EXPECT_THAT(server.log(), testing::HasSubstr("has gone"));
    host.process().wait();
}

TEST(NestedStart, TakesTheHostsLayoutAndAFreeDisplay)
{
    const Server host{{"-xkblayout", "de"}};
    const Outcome outcome = host.run({xebec, "-backend", "nested", "--", "xprop", "-root", "_XKB_RULES_NAMES"});
    EXPECT_THAT(outcome.output, testing::HasSubstr("\"de\""));
}

TEST(NestedStart, SaysWhatItLacks)
{
    const Outcome outcome = run({xebec, "-backend", "nested"}, {"DISPLAY="});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, testing::HasSubstr("DISPLAY is not set"));
}

} // namespace
} // namespace test
