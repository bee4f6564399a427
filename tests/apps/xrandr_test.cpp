#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <span>

#include <gmock/gmock.h>
#include <xcb/randr.h>
#include <xcb/xinerama.h>

namespace test {
namespace {

class Xrandr : public testing::Test {
protected:
    std::string xrandr(const std::string& arguments) const
    {
        const Outcome outcome = server.run({"sh", "-c", "xrandr " + arguments});
        EXPECT_EQ(outcome.status, 0) << arguments << '\n' << outcome.errors;
        return outcome.output;
    }

    render::Size root_size() const
    {
        const auto geometry = REPLY(client, get_geometry, client.root());
        return {geometry->width, geometry->height};
    }

    std::vector<render::Box> heads() const
    {
        const auto reply = REPLY(client, xinerama_query_screens);
        std::vector<render::Box> boxes;
        for (const auto& head : std::span{xcb_xinerama_query_screens_screen_info(reply.get()), reply->number})
            boxes.push_back(render::Box::at({head.x_org, head.y_org}, {head.width, head.height}));
        return boxes;
    }

    xcb_randr_get_screen_resources_reply_t* resources() const { return resources_.get(); }
    xcb_randr_crtc_t crtc() const { return xcb_randr_get_screen_resources_crtcs(resources())[0]; }
    xcb_randr_output_t output() const { return xcb_randr_get_screen_resources_outputs(resources())[0]; }

    Server server;
    Client client{server};

private:
    Owned<xcb_randr_get_screen_resources_reply_t> resources_ = REPLY(client, randr_get_screen_resources, client.root());
};

TEST_F(Xrandr, AScreenGrowsToAnySizeAndExposesItsWindows)
{
    const xcb_window_t window = client.show_window({600, 10, 700, 60}, 0x336699, XCB_EVENT_MASK_EXPOSURE);
    client.events();
    xrandr("--newmode odd 0 1365 0 0 0 767 0 0 0");
    xrandr("--addmode screen odd");
    xrandr("--output screen --mode odd");

    EXPECT_EQ(root_size(), (render::Size{1365, 767}));
    EXPECT_EQ(Client{server}.screen().width_in_pixels, 1365);
    const auto exposure = client.wait_for_event(XCB_EXPOSE).as<xcb_expose_event_t>();
    EXPECT_EQ(std::tie(exposure.window, exposure.x, exposure.width), std::tuple(window, 0, 100));
    EXPECT_EQ(client.pixels(client.root(), {600, 10, 700, 11}), std::vector<std::uint32_t>(100, 0x336699));
}

TEST_F(Xrandr, AScreenShrinksAndTakesThePointerWithIt)
{
    client.move_pointer({600, 400});
    server.run({"xrandr", "--fb", "333x222"});
    EXPECT_EQ(root_size(), (render::Size{333, 222}));
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 333, 222}));
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->root_x, 332);
}

TEST_F(Xrandr, ClientsHearOfAChangeMadeTheOldWay)
{
    xcb_randr_select_input(client, client.root(),
                           XCB_RANDR_NOTIFY_MASK_SCREEN_CHANGE | XCB_RANDR_NOTIFY_MASK_CRTC_CHANGE);
    client.select(client.root(), XCB_EVENT_MASK_STRUCTURE_NOTIFY);
    client.sync();
    xrandr("-s 800x600 -o left");
    EXPECT_EQ(root_size(), (render::Size{600, 800}));

    const auto events = client.events();
    ASSERT_EQ(events.size(), 3);
    EXPECT_EQ(events[0].as<xcb_randr_screen_change_notify_event_t>().width, 800);
    const auto change = events[1].as<xcb_randr_notify_event_t>().u.cc;
    EXPECT_EQ(std::tie(change.crtc, change.rotation, change.width),
              std::tuple(crtc(), XCB_RANDR_ROTATION_ROTATE_90, 800));
    EXPECT_EQ(events[2].as<xcb_configure_notify_event_t>().width, 600);
}

TEST(Xinerama, JoinedScreensAreTheHeadsThatXvfbHas)
{
    const Words flags{"-screen", "1", "800x400x24", "+xinerama"};
    for (const std::string& program : {xebec, std::string{"Xvfb"}})
        EXPECT_THAT(Server(flags, {}, program).run({"xdpyinfo", "-ext", "XINERAMA"}).output,
                    testing::ContainsRegex("screens: +1\n.* 800x480 pixels.*#0: 640x480 @ 0,0\n.*#1: 800x400 @ 0,0"));
}

TEST(Xinerama, SeparateScreensHaveNone)
{
    for (const std::string& program : {xebec, std::string{"Xvfb"}}) {
        const Server server{{"-screen", "1", "800x400x24"}, {}, program};
        const Client client{server};
        EXPECT_FALSE(REPLY(client, query_extension, 8, "XINERAMA")->present) << program;
    }
}

TEST_F(Xrandr, VirtualMonitorsShowInXineramaWithThePrimaryFirst)
{
    xrandr("--output virtual-1 --mode 800x600 --right-of screen --primary");
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{640, 0, 1440, 600}, render::Box{0, 0, 640, 480}));
    xrandr("--setmonitor left 320/80x480/120+0+0 screen");
    xrandr("--setmonitor right 320/80x480/120+320+0 none");
    EXPECT_THAT(xrandr("--listmonitors"), testing::HasSubstr("Monitors: 3"));
    xrandr("--delmonitor left --delmonitor right");
    xrandr("--output virtual-1 --off");
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 640, 480}));
    EXPECT_EQ(root_size(), (render::Size{640, 480}));
}

TEST_F(Xrandr, AMonitorIsPrimaryAndKeepsTheServersResolution)
{
    EXPECT_THAT(xrandr(""), testing::ContainsRegex("screen connected primary 640x480[^\n]* 163mm x 122mm"));
    xrandr("--output screen --mode 1920x1080 --output virtual-1 --mode 800x600 --right-of screen");
    EXPECT_THAT(xrandr(""), testing::ContainsRegex("screen connected primary 1920x1080[^\n]* 488mm x 274mm"));
    EXPECT_THAT(xrandr("--listmonitors"), testing::HasSubstr("+virtual-1 800/203x600/152+1920+0"));
}

TEST_F(Xrandr, ASizeMayHaveSeveralRates)
{
    xrandr("--newmode fast 36 800 800 800 800 600 600 600 600");
    xrandr("--addmode screen fast");
    EXPECT_THAT(xrandr("--q1"), testing::ContainsRegex("800 x 600 [^\n]* 60 +75"));
    xrandr("-s 800x600 -r 75");
    EXPECT_THAT(xrandr(""), testing::ContainsRegex("fast +75.00\\*"));
    EXPECT_THAT(xrandr("--listproviders"), testing::HasSubstr("name:Xebec"));
}

TEST_F(Xrandr, VidModesGammaIsThatOfEveryMonitor)
{
    xrandr("--output virtual-1 --mode 800x600 --right-of screen");
    EXPECT_EQ(server.run({"xgamma", "-rgamma", "2", "-bgamma", "0.5"}).status, 0);
    EXPECT_THAT(server.run({"xgamma"}).errors, testing::HasSubstr("Red  2.000, Green  1.000, Blue  0.500"));
    EXPECT_THAT(xrandr("--verbose"), testing::ContainsRegex("0.50:1.0:2.0.*virtual-1.*0.50:1.0:2.0"));
}

TEST_F(Xrandr, VidModeSwitchesTheMonitorAndLeavesTheScreen)
{
    xrandr("-s 800x600");
    EXPECT_EQ(server.run({"xvidtune", "-next"}).status, 0);
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 640, 480}));
    EXPECT_EQ(root_size(), (render::Size{800, 600}));
    EXPECT_THAT(server.run({"xvidtune", "-show"}).output, testing::ContainsRegex("\"640x480\" +18.43"));
}

TEST_F(Xrandr, VidModeGivesAModeWithoutTimingsARefreshRate)
{
    xrandr("--newmode odd 0 1000 0 0 0 500 0 0 0");
    xrandr("--addmode screen odd");
    xrandr("--output screen --mode odd");
    EXPECT_THAT(server.run({"xvidtune", "-show"}).output, testing::ContainsRegex("30.00 +1000 1000 1000 1000 +500"));
}

TEST_F(Xrandr, ScaleAndGammaAreKept)
{
    xrandr("--output screen --scale 2x1.5 --gamma 2:1:0.5");
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 1280, 720}));
    EXPECT_THAT(xrandr("--verbose"), testing::HasSubstr("0.50:1.0:2.0"));
}

TEST_F(Xrandr, APanningMonitorFollowsThePointer)
{
    xrandr("--output screen --panning 1000x480");
    xcb_randr_select_input(client, client.root(), XCB_RANDR_NOTIFY_MASK_CRTC_CHANGE);
    client.events();
    client.move_pointer({899, 10});
    const auto events = client.events();
    ASSERT_EQ(events.size(), 1);
    EXPECT_EQ(events[0].as<xcb_randr_notify_event_t>().u.cc.x, 260);
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 1000, 480}));
}

TEST_F(Xrandr, APanningMonitorFollowsAWarp)
{
    xrandr("--output screen --panning 1000x480");
    xcb_randr_select_input(client, client.root(), XCB_RANDR_NOTIFY_MASK_CRTC_CHANGE);
    client.events();
    xcb_warp_pointer(client, XCB_NONE, client.root(), 0, 0, 0, 0, 999, 10);
    EXPECT_EQ(client.events().at(0).as<xcb_randr_notify_event_t>().u.cc.x, 360);
    xrandr("--output screen --panning 0x0");
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 640, 480}));
}

TEST_F(Xrandr, FiltersHaveRendersNames)
{
    const auto use = [&](std::string_view name, std::vector<xcb_render_fixed_t> values = {}) {
        const xcb_render_transform_t doubling{2 << 16, 0, 0, 0, 2 << 16, 0, 0, 0, 1 << 16};
        return ERROR_OF(client, randr_set_crtc_transform, crtc(), doubling, name.size(), name.data(), values.size(),
                        values.data());
    };
    EXPECT_EQ(use("BiLinear"), 0);
    EXPECT_EQ(use(""), 0);
    EXPECT_EQ(use("Convolution", {1 << 16, 1 << 16, 1 << 16}), 0);
    EXPECT_EQ(use("nearest", {1}), XCB_MATCH);
    EXPECT_EQ(use("sharpest"), XCB_NAME);
}

TEST_F(Xrandr, APendingPropertyWaitsForTheNextConfiguration)
{
    const xcb_atom_t name = client.atom("level");
    const auto set = [&](std::int32_t value) {
        return ERROR_OF(client, randr_change_output_property, output(), name, XCB_ATOM_INTEGER, 32,
                        XCB_PROP_MODE_REPLACE, 1, &value);
    };
    const auto count = [&](bool pending) {
        return REPLY(client, randr_get_output_property, output(), name, XCB_ATOM_ANY, 0, 9, false, pending)->num_items;
    };
    const std::int32_t range[] = {0, 9};
    xcb_randr_configure_output_property(client, output(), name, true, true, 2, range);
    EXPECT_EQ(set(7), 0);
    EXPECT_EQ(std::pair(count(true), count(false)), std::pair(1U, 0U));
    xrandr("--output screen --mode 800x600");
    EXPECT_EQ(count(false), 1);
}

TEST_F(Xrandr, ImpossibleRequestsChangeNothing)
{
    const xcb_randr_mode_t mode = xcb_randr_get_screen_resources_modes(resources())[0].id;
    const xcb_randr_output_t own = output();
    EXPECT_EQ(ERROR_OF(client, randr_set_screen_size, client.root(), 639, 480, 1, 1), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, randr_set_screen_size, client.root(), 40000, 480, 1, 1), XCB_VALUE);
    EXPECT_EQ(REPLY_ERROR_OF(client, randr_set_crtc_config, crtc(), 0, 0, 640, 0, mode, 1, 1, &own), XCB_VALUE);
    EXPECT_EQ(REPLY_ERROR_OF(client, randr_set_crtc_config, crtc(), 0, 0, 0, 0, mode, 3, 1, &own), XCB_VALUE);
    EXPECT_EQ(REPLY_ERROR_OF(client, randr_set_crtc_config, crtc(), 0, 0, 0, 0, mode, 1, 0, nullptr), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, randr_destroy_mode, mode), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, randr_delete_output_mode, own, mode), XCB_ACCESS);
    EXPECT_THAT(heads(), testing::ElementsAre(render::Box{0, 0, 640, 480}));
}

TEST_F(Xrandr, AResetBringsBackTheFirstSize)
{
    xrandr("-s 800x600");
    server.process().send_signal(SIGHUP);
    ASSERT_TRUE(eventually([&] { return !client.sync(); }));
    EXPECT_EQ(Client{server}.screen().width_in_pixels, 640);
}

} // namespace
} // namespace test
