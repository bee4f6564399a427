#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <list>

#include <gmock/gmock.h>

namespace test {
namespace {

/// A server with a session bus of its own, which starts no services.
class Session : public testing::Test {
protected:
    Session()
    {
        write_file(directory / "bus.conf", "<busconfig><listen>unix:path=" + (directory / "bus") + R"(</listen>
            <policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
            </busconfig>)");
        start({"dbus-daemon", "--nofork", "--config-file=" + (directory / "bus.conf")});
        EXPECT_TRUE(eventually([&] { return std::filesystem::exists(directory / "bus"); }));
    }

    const Program& start(const Words& command, Words variables = {})
    {
        std::ranges::copy(server.variables(), std::back_inserter(variables));
        variables.insert(variables.end(), {"DBUS_SESSION_BUS_ADDRESS=unix:path=" + (directory / "bus"),
                                           "XDG_RUNTIME_DIR=" + directory.path(), "XDG_CONFIG_HOME=" + directory.path(),
                                           "XDG_CONFIG_DIRS=" + directory.path()});
        return programs_.emplace_back(unpacked(command), variables);
    }

    /// Waits until every pixel of a box on the screen has the colour.
    bool shows(const render::Box& box, std::uint32_t color) const
    {
        return eventually([&] { return count_in(box, color) == box.area(); });
    }

    std::int64_t count_in(const render::Box& box, std::uint32_t color) const
    {
        return std::ranges::count(client.pixels(client.root(), box), color);
    }

    void xrandr(Words arguments) const
    {
        arguments.insert(arguments.begin(), "xrandr");
        EXPECT_EQ(server.run(arguments).status, 0);
    }

    TemporaryDirectory directory;
    Server server{{"-screen", "0", "800x600x24"}};
    Client client{server};

private:
    std::list<Program> programs_;
};

TEST_F(Session, AQtProgramFollowsTheSizeOfItsMonitor)
{
    write_file(directory / "full.qml", "import QtQuick 2.0\nimport QtQuick.Window 2.2\n"
                                       "Window { visible: true; color: '#336699'; x: 0; y: 0; "
                                       "width: Screen.width; height: Screen.height }\n");
    const Program& program = start({"qmlscene", directory / "full.qml"}, {"QT_QUICK_BACKEND=software"});
    ASSERT_TRUE(shows({0, 0, 800, 600}, 0x336699)) << program.errors();
    xrandr({"--output", "screen", "--mode", "1024x768"});
    EXPECT_TRUE(shows({0, 0, 1024, 768}, 0x336699));
    xrandr({"--fb", "1024x768", "--output", "screen", "--mode", "640x480"});
    EXPECT_TRUE(shows({640, 0, 1024, 768}, 0));
}

struct CompositingManager {
    std::string name;
    Words command;
    Words variables;
};

void PrintTo(const CompositingManager& manager, std::ostream* out)
{
    *out << manager.name;
}

/// These managers draw with OpenGL, and repaint only what has changed.
class Compositors : public Session, public testing::WithParamInterface<CompositingManager> {
protected:
    /// Returns the part of the screen that shows the window, without the corners that a theme may round.
    render::Box inside_of(xcb_window_t window) const
    {
        const auto size = REPLY(client, get_geometry, window);
        const auto place = REPLY(client, translate_coordinates, window, client.root(), 0, 0);
        return render::Box::at({place->dst_x, place->dst_y}, {size->width, size->height}).grown(-10);
    }

    bool shows_window(xcb_window_t window, std::uint32_t color) const
    {
        return eventually([&] {
            const render::Box box = inside_of(window);
            return count_in(box, color) == box.area();
        });
    }

    void move(xcb_window_t window, render::Point to) const
    {
        const std::array place{to.x, to.y};
        xcb_configure_window(client, window, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, place.data());
        EXPECT_TRUE(eventually([&] { return render::Box::at(to, {60, 80}).contains(inside_of(window).corner()); }));
    }

    xcb_window_t open_window(render::Point at, std::uint32_t color) const
    {
        const xcb_window_t window = client.show_window({0, 0, 200, 150}, color);
        EXPECT_TRUE(eventually(
            [&] { return REPLY(client, get_window_attributes, window)->map_state == XCB_MAP_STATE_VIEWABLE; }));
        move(window, at);
        return window;
    }

    void maximise(xcb_window_t window) const
    {
        xcb_client_message_event_t message{XCB_CLIENT_MESSAGE, 32, 0, window, client.atom("_NET_WM_STATE")};
        std::ranges::copy(
            std::array{1U, client.atom("_NET_WM_STATE_MAXIMIZED_VERT"), client.atom("_NET_WM_STATE_MAXIMIZED_HORZ")},
            message.data.data32);
        xcb_send_event(client, false, client.root(), XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT,
                       reinterpret_cast<const char*>(&message));
    }

    bool is_compositing() const
    {
        return REPLY(client, get_selection_owner, client.atom("_NET_WM_CM_S0"))->owner != XCB_NONE &&
               REPLY(client, get_property, false, client.root(), client.atom("_NET_SUPPORTING_WM_CHECK"), XCB_ATOM_ANY,
                     0, 1)
                       ->value_len > 0;
    }
};

INSTANTIATE_TEST_SUITE_P(OpenGl, Compositors,
                         testing::Values(CompositingManager{"mutter", {"mutter", "--x11", "--sm-disable"}},
                                         CompositingManager{"KWin", {"kwin_x11"}, {"KWIN_COMPOSE=O2"}}));

TEST_P(Compositors, ShowWindowsAsTheyChangeMoveGrowAndClose)
{
    constexpr std::uint32_t blue = 0x336699;
    constexpr std::uint32_t orange = 0xff8800;
    constexpr render::Box screen{0, 0, 800, 600};
    const Program& manager = start(GetParam().command, GetParam().variables);
    ASSERT_TRUE(eventually([&] { return is_compositing(); })) << manager.errors();
    const xcb_window_t still = open_window({20, 20}, blue);
    const xcb_window_t busy = open_window({400, 300}, orange);
    ASSERT_TRUE(shows_window(still, blue)) << manager.errors();
    ASSERT_TRUE(shows_window(busy, orange));

    // A small change must leave the rest of the screen as it was.
    for (const std::uint32_t color : {0x00ff00U, 0xff00ffU, orange}) {
        client.fill(busy, {50, 50, 70, 70}, color);
        ASSERT_TRUE(shows(render::Box{40, 40, 60, 60} + inside_of(busy).corner(), color));
        EXPECT_EQ(count_in(inside_of(still), blue), inside_of(still).area());
    }

    const render::Box former = inside_of(busy);
    move(busy, {50, 330});
    EXPECT_TRUE(shows_window(busy, orange));
    EXPECT_TRUE(eventually([&] { return count_in(former, orange) == 0; }));

    xcb_destroy_window(client, busy);
    EXPECT_TRUE(eventually([&] { return count_in(screen, orange) == 0; }));
    maximise(still);
    EXPECT_TRUE(shows({10, 60, 790, 590}, blue));
    xrandr({"--output", "screen", "--mode", "1024x768"});
    // Mesa's software driver learns a window's new size only after a swap, so two frames can have the old one.
    EXPECT_TRUE(eventually([&] {
        constexpr render::Box grown{10, 60, 1014, 758};
        client.fill(still, {0, 0, 1024, 768}, blue);
        return count_in(grown, blue) == grown.area();
    }));
    EXPECT_TRUE(is_compositing());
}

} // namespace
} // namespace test
