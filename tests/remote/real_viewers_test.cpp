// Each viewer runs on an Xvfb with a German keyboard, where the test acts as its user.

#include "tests/remote/vnc_fixture.hpp"

#include <csignal>

#include <xcb/xtest.h>

namespace test {
namespace {

using testing::HasSubstr;

/// vncpasswd's file for "password".
const std::string password_file = "\xdb\xd8\x3c\xfd\x72\x7a\x14\x58";

class RealViewer : public testing::Test {
protected:
    void SetUp() override { ASSERT_EQ(desk.run({"setxkbmap", "de"}).status, 0); }

    static Program start_on(const Server& where, const Words& command) { return where.start(unpacked(command)); }

    /// Waits for the viewer's window, and gives it the focus and the pointer.
    void take_up(const std::string& title)
    {
        std::string found;
        ASSERT_TRUE(eventually([&] {
            return !(found = desk.run({"xdotool", "search", "--onlyvisible", "--name", title}).output).empty();
        })) << title;
        window = std::stoul(found);
        const std::array corner{0, 0};
        xcb_configure_window(user, window, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, corner.data());
        xcb_set_input_focus(user, XCB_INPUT_FOCUS_POINTER_ROOT, window, XCB_CURRENT_TIME);
        user.move_pointer({150, 150});
    }

    /// Presses the keys in turn, and releases them in reverse.
    void press(std::initializer_list<int> keycodes) const
    {
        for (const int keycode : keycodes)
            xcb_test_fake_input(user, XCB_KEY_PRESS, keycode, 0, 0, 0, 0, 0);
        for (auto keycode = std::rbegin(keycodes); keycode != std::rend(keycodes); ++keycode)
            xcb_test_fake_input(user, XCB_KEY_RELEASE, *keycode, 0, 0, 0, 0, 0);
        user.sync();
    }

    Program copy_on(const Server& where, const std::string& text) const
    {
        write_file(directory / where.display(), text);
        return where.start({"xclip", "-quiet", "-selection", "clipboard", directory / where.display()});
    }

    static bool has_copied(const Server& where, const std::string& text)
    {
        // An owner that is replaced at the wrong moment never answers.
        return eventually(
            [&] { return where.run({"timeout", "5", "xclip", "-o", "-selection", "clipboard"}).output == text; });
    }

    /// Does with an xterm what a user would. `margin` is the height of what the viewer shows above the screen.
    void work_in_terminal(const Server& server, int margin, const std::function<void()>& before_pasting)
    {
        const Client client{server};
        const Program terminal =
            server.start({"xterm", "-bg", "#204080", "-geometry", "50x20+0+0", "-e", "tee", directory / "typed"});
        ASSERT_TRUE(eventually([&] { return user.pixel(user.root(), {250, 200}) == 0x204080; }));
        ASSERT_TRUE(eventually([&, x = 100]() mutable {
            user.move_pointer({100 + ++x % 50, 150});
            return REPLY(client, query_pointer, client.root())->root_y == 150 - margin;
        }));

        constexpr int shift = 50, alt_gr = 108, enter = 36, insert = 118;
        for (const auto& keys :
             {std::initializer_list<int>{29}, {34}, {shift, 47}, {20}, {alt_gr, 26}, {shift, 16}, {enter}})
            press(keys);
        EXPECT_TRUE(eventually([&] { return read_file(directory / "typed").ends_with('\n'); }));
        EXPECT_EQ(read_file(directory / "typed"), "züÖß€/\n");

        const Program remote_owner = copy_on(server, "from afar: žluť 中");
        EXPECT_TRUE(has_copied(desk, "from afar: žluť 中"));
        const Program local_owner = copy_on(desk, "from here: привет\n");
        EXPECT_TRUE(has_copied(desk, "from here: привет\n"));
        before_pasting();
        press({shift, insert});
        EXPECT_TRUE(eventually([&] { return read_file(directory / "typed").ends_with("\nfrom here: привет\n"); }))
            << read_file(directory / "typed");

        const std::array size{777, 555};
        xcb_configure_window(user, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size.data());
        user.sync();
        EXPECT_TRUE(eventually([&] {
            const auto screen = REPLY(client, get_geometry, client.root());
            return screen->width == 777 && screen->height == 555 - margin;
        }));
        client.show_window({700, 500, 777, 555}, 0xc04000);
        client.sync();
        EXPECT_TRUE(eventually([&] { return user.pixel(user.root(), {770, 550}) == 0xc04000; }));
    }

    TemporaryDirectory directory;
    Server desk{{"-screen", "0", "900x700x24", "-r"}, {}, "Xvfb"};
    Client user{desk};
    xcb_window_t window = XCB_NONE;
};

class TigerVnc : public RealViewer {
protected:
    Program connect(const Server& server, const std::string& password, const Words& flags = {}) const
    {
        Words command{"xtigervncviewer", "-AlertOnFatalError=0", "-ReconnectOnError=0",
                      "-MenuKey=", "127.0.0.1::" + find_in(server.log(), "VNC is on [0-9.]+:([0-9]+)")};
        command.insert(command.end(), flags.begin(), flags.end());
        Words variables = desk.variables();
        variables.push_back("VNC_PASSWORD=" + password);
        return Program{unpacked(command), variables};
    }
};

TEST_F(TigerVnc, ShowsATerminalTypesCopiesPastesAndResizes)
{
    const Server server{{"-rfbport", "auto", "-r"}};
    const Program viewer = connect(server, find_in(server.log(), "with the password (.*)"));
    ASSERT_NO_FATAL_FAILURE(take_up("Xebec"));
    work_in_terminal(server, 0, [&] { EXPECT_TRUE(has_copied(server, "from here: привет\n")); });
}

TEST_F(TigerVnc, NeedsThePasswordOfTheFile)
{
    // The first password is another, and the second is for viewing only.
    write_file(directory / "passwd", "anything" + password_file);
    const Server server{{"-rfbport", "auto", "-rfbauth", directory / "passwd"}};
    EXPECT_THAT(server.log(), testing::Not(HasSubstr("password")));
    Program wrong = connect(server, "passwore");
    wrong.wait();
    EXPECT_THAT(wrong.errors(), HasSubstr("wrong password"));
    const Program right = connect(server, "password");
    EXPECT_TRUE(eventually([&] { return server.log().find("connected: 127.0.0.1, view only") != std::string::npos; }));
}

TEST_F(TigerVnc, ShowsEachEncodingExactly)
{
    const Server server{{"-rfbport", "auto", "-nocursor", "-viewonly", "-screen", "0", "601x203x24"}};
    const Client client{server};
    const render::Box all{0, 0, 601, 203};
    const auto canvas = client.show_window(all, 0x808080);
    // JPEG is exact in the end, since what stays still is sent again.
    for (const Words& flags : {Words{"-PreferredEncoding=ZRLE"},
                               {"-NoJPEG", "-CustomCompressLevel", "-CompressLevel=9"},
                               {"-QualityLevel=3"}}) {
        Words all_flags{"-AutoSelect=0", "-RemoteResize=0"};
        all_flags.insert(all_flags.end(), flags.begin(), flags.end());
        const Program viewer = connect(server, find_in(server.log(), "with the password (.*)"), all_flags);
        ASSERT_NO_FATAL_FAILURE(take_up("Xebec"));
        for (const std::uint32_t colors : {2, 4, 16, 100, 256, 1 << 20}) {
            draw_noise(client, canvas, {0, 0, 301, 203}, colors);
            draw_noise(client, canvas, {320, 5, 598, 190}, colors, colors == 2 ? 3 : 300);
            draw_noise(client, canvas, {305, 1, 308, 2}, colors);
            const auto expected = client.pixels(canvas, all);
            ASSERT_TRUE(eventually([&] { return user.pixels(user.root(), all) == expected; }))
                << flags[0] << ' ' << colors;
        }
        xcb_kill_client(user, window);
        user.sync();
    }
}

class Browser : public RealViewer {
protected:
    static Words web_flags(const std::string& port)
    {
        Words flags = novnc_flags();
        flags.insert(flags.end(), {"-webport", port, "-r"});
        return flags;
    }

    /// The browser is kept off the network. Its sandbox needs privileges that an unpacked copy lacks.
    Program open(const std::string& url) const
    {
        return start_on(desk, {"chromium", "--no-sandbox", "--test-type", "--no-first-run", "--disable-gpu",
                               "--disable-dev-shm-usage", "--disable-background-networking",
                               "--disable-component-update", "--disable-sync", "--no-proxy-server",
                               "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                               "--user-data-dir=" + directory / "profile", "--window-position=0,0",
                               "--window-size=700,500", "--app=" + url});
    }
};

TEST_F(Browser, ShowsATerminalTypesCopiesPastesResizesAndReconnects)
{
    std::optional<Server> server{web_flags("auto")};
    const std::string url = find_in(server->log(), "open (http.*)");
    Program browser = open(url);
    ASSERT_NO_FATAL_FAILURE(take_up("Xebec :"));
    constexpr int height_of_bar = 28;
    work_in_terminal(*server, height_of_bar, [] {});

    server->process().send_signal(SIGHUP);
    EXPECT_TRUE(eventually([&] {
        server->run({"xsetroot", "-solid", "#00c040"});
        return user.pixel(user.root(), {250, 200}) == 0x00c040;
    }));

    // Another server on the same port has another token, which the page then lacks.
    server.reset();
    server.emplace(web_flags(find_in(url, ":([0-9]+)/")));
    take_up("Xebec: refused");
    EXPECT_THAT(server->log(), testing::Not(HasSubstr("has connected")));
    browser.send_signal(SIGTERM);
    browser.wait();
}

} // namespace
} // namespace test
