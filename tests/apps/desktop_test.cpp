#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <list>
#include <map>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using testing::HasSubstr;

constexpr render::Box whole_screen{0, 0, 900, 700};

/// Programs draw with core requests and bitmap fonts on both servers, so that the pictures can be compared.
const Words core_only{"-screen", "0",  "900x700x24", "-extension",
                      "RENDER",  "-r", "-fp",        "/usr/share/fonts/X11/misc,/usr/share/fonts/X11/75dpi:unscaled"};

/// A server with twm on it.
class Desktop {
public:
    explicit Desktop(const std::string& program = xebec) : server{core_only, {}, program}
    {
        write_file(directory / "twmrc", "RandomPlacement\nUsePPosition \"on\"\nNoTitleFocus\nNoGrabServer\nOpaqueMove\n"
                                        "Button1 = : title : f.move\nButton3 = : title : f.raiselower\n");
        xcb_test_grab_control(client, true);
        client.move_pointer({899, 699});
        Words twm = unpacked({"twm", "-f", directory / "twmrc"});
        twm.insert(twm.begin(), {"env", "LC_ALL=C"});
        start(twm);
        EXPECT_TRUE(eventually([&] {
            return REPLY(client, get_window_attributes, client.root())->all_event_masks &
                   XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT;
        }));
    }

    Program& start(const Words& command) { return programs_.emplace_back(command, server.variables()); }

    /// Returns its ID, once twm has framed and mapped it.
    std::string wait_for(const std::string& title) const
    {
        std::string id;
        EXPECT_TRUE(eventually([&] {
            id = server.run({"xdotool", "search", "--onlyvisible", "--limit", "1", "--name", "^" + title + "$"}).output;
            return !id.empty();
        })) << title;
        return id.substr(0, id.find('\n'));
    }

    void xdotool(Words arguments) const
    {
        arguments.insert(arguments.begin(), "xdotool");
        EXPECT_EQ(server.run(arguments).status, 0);
    }

    std::vector<std::uint32_t> picture() const
    {
        auto pixels = client.pixels(client.root(), whole_screen);
        for (std::uint32_t& pixel : pixels)
            pixel &= 0xffffff;
        return pixels;
    }

    TemporaryDirectory directory;
    Server server;
    Client client{server};

private:
    std::list<Program> programs_;
};

/// Does the same on Xebec and on Xvfb.
class SideBySide : public testing::Test {
protected:
    void on_both(const std::function<void(Desktop&)>& action)
    {
        action(ours);
        action(theirs);
    }

    bool look_the_same() const
    {
        return eventually([&] { return ours.picture() == theirs.picture(); });
    }

    Desktop ours;
    Desktop theirs{"Xvfb"};
};

struct Application {
    std::string title;
    Words command;
};

void PrintTo(const Application& application, std::ostream* out)
{
    *out << application.title;
}

class Applications : public SideBySide, public testing::WithParamInterface<Application> {};

INSTANTIATE_TEST_SUITE_P(
    Classic, Applications,
    testing::Values(Application{"xlogo", {"xlogo"}}, Application{"xlogo", {"xlogo", "-shape"}},
                    Application{"xeyes", {"xeyes", "+render", "+present"}}, Application{"Calculator", {"xcalc"}},
                    Application{"xclock", {"xclock", "-digital", "-norender", "-strftime", "no time"}},
                    Application{
                        "xterm",
                        {"xterm", "-T", "xterm", "-e", "sh", "-c", "printf '\\033[1;31mbold red\\033[m äß'; read _"}},
                    Application{"xfd", {"xfd", "-fn", "9x15"}},
                    Application{"xfontsel", {"xfontsel", "-pattern", "-misc-fixed-bold-r-normal--15-*-iso8859-1"}},
                    // Xvfb draws one corner of bitmap's stippled frame twice.
                    Application{"bitmap", {"bitmap", "+dashed"}}, Application{"xgc", {"xgc"}},
                    Application{"xmag", {"xmag", "-source", "20x20+870+670"}}));

TEST_P(Applications, LookAsTheyDoOnXvfb)
{
    const auto blank = ours.picture();
    on_both([](Desktop& desktop) {
        desktop.start(GetParam().command);
        desktop.wait_for(GetParam().title);
    });
    EXPECT_TRUE(look_the_same());
    EXPECT_TRUE(ours.picture() != blank);
}

TEST_F(SideBySide, WindowsMoveResizeAndRestackWithNothingLeftBehind)
{
    std::map<Desktop*, std::string> logo;
    on_both([&](Desktop& desktop) {
        desktop.server.run({"xsetroot", "-mod", "7", "5", "-fg", "navy", "-bg", "tan"});
        desktop.start({"xlogo", "-geometry", "200x200+50+50"});
        logo[&desktop] = desktop.wait_for("xlogo");
        desktop.start({"xcalc", "-geometry", "+150+120"});
        desktop.wait_for("Calculator");
    });
    const auto changes_alike = [&](const std::function<void(Desktop&)>& action) {
        EXPECT_TRUE(look_the_same());
        const auto before = ours.picture();
        on_both(action);
        return eventually([&] { return ours.picture() != before && ours.picture() == theirs.picture(); });
    };
    EXPECT_TRUE(changes_alike([&](Desktop& desktop) { desktop.xdotool({"windowraise", logo[&desktop]}); }));
    EXPECT_TRUE(changes_alike(
        [&](Desktop& desktop) { desktop.xdotool({"windowsize", "--sync", logo[&desktop], "330", "150"}); }));
    EXPECT_TRUE(changes_alike(
        [&](Desktop& desktop) { desktop.xdotool({"windowmove", "--sync", logo[&desktop], "-40", "300"}); }));
    EXPECT_TRUE(changes_alike([&](Desktop& desktop) { desktop.xdotool({"windowunmap", "--sync", logo[&desktop]}); }));
}

TEST_F(SideBySide, FontListsAreTheSame)
{
    // The property that is left out is printed as the number of its atom.
    for (const Words& command : {Words{"xlsfonts"},
                                 {"xlsfonts", "-l", "-fn", "*-helvetica-*-iso8859-1"},
                                 {"sh", "-c", "xlsfonts -lll -fn 9x15 | grep -v _GBDFED"}}) {
        const std::string list = ours.server.run(command).output;
        EXPECT_GT(list.size(), 500);
        EXPECT_TRUE(list == theirs.server.run(command).output) << command.back();
    }
}

TEST(UnderTwm, DraggingATitleMovesTheWindow)
{
    Desktop desktop;
    desktop.start({"xlogo", "-geometry", "200x200+50+50"});
    const std::string logo = desktop.wait_for("xlogo");
    desktop.xdotool({"mousemove", "150", "60", "mousedown", "1"});
    const auto place = [&] { return desktop.server.run({"xwininfo", "-id", logo}).output; };
    // twm follows the pointer only once it has grabbed it, so the pointer keeps moving until the window does.
    int x = 150;
    EXPECT_TRUE(eventually([&] {
        desktop.client.move_pointer({x = 350 + (x + 1) % 2, 260});
        return place().find("200x200+50+50") == std::string::npos;
    }));
    desktop.xdotool({"mousemove", "350", "260", "mouseup", "1"});
    EXPECT_TRUE(eventually([&] { return place().find("200x200+250+250") != std::string::npos; }));
}

TEST(UnderTwm, TypedTextReachesTheShellInXterm)
{
    Desktop desktop;
    desktop.start({"xterm", "-geometry", "+0+0", "-T", "xterm", "-e", "sh"});
    desktop.wait_for("xterm");
    desktop.xdotool({"mousemove", "100", "100", "type",
                     fmt::format("echo 'Hello, X11! $((6*7))' $((6*7)) >{}\n", desktop.directory / "typed")});
    EXPECT_TRUE(eventually([&] { return read_file(desktop.directory / "typed") == "Hello, X11! $((6*7)) 42\n"; }));
}

TEST(UnderTwm, XeditSavesWhatIsTyped)
{
    Desktop desktop;
    write_file(desktop.directory / "text", "");
    desktop.start({"xedit", "-geometry", "500x400+0+0", desktop.directory / "text"});
    desktop.wait_for("xedit");
    desktop.xdotool({"mousemove", "250", "300", "type", "Edited"});
    desktop.xdotool({"key", "ctrl+x", "ctrl+s"});
    EXPECT_TRUE(eventually([&] { return read_file(desktop.directory / "text") == "Edited"; }));
}

TEST(UnderTwm, ATkProgramGetsClicksKeysAndTheSelection)
{
    Desktop desktop;
    write_file(desktop.directory / "form.tcl", R"(
        wm title . form
        wm geometry . 200x100+0+0
        place [entry .text] -x 0 -y 0 -width 200 -height 50
        place [button .done -text Done -command {.text selection range 0 end; puts [selection get]; exit}] -x 0 -y 50 -width 200 -height 50
        bind .text <FocusIn> {puts focused; flush stdout})");
    Program& form = desktop.start({"wish", desktop.directory / "form.tcl"});
    desktop.wait_for("form");
    ASSERT_TRUE(eventually([&] {
        desktop.xdotool({"mousemove", "100", "45", "click", "1"});
        return !form.output().empty();
    }));
    desktop.xdotool({"type", "Tk text"});
    desktop.xdotool({"mousemove", "100", "100", "click", "1"});
    EXPECT_EQ(form.wait(), 0) << form.errors();
    EXPECT_THAT(form.output(), testing::EndsWith("Tk text\n"));
}

TEST(UnderTwm, TheUtilitiesDescribeIt)
{
    Desktop desktop;
    const Program& xev = desktop.start({"stdbuf", "-oL", "xev", "-geometry", "100x100+0+0"});
    const std::string window = desktop.wait_for("Event Tester");
    desktop.xdotool({"mousemove", "80", "100", "click", "3", "key", "shift+a"});
    EXPECT_TRUE(eventually([&] { return xev.output().find("keysym 0x41, A") != std::string::npos; }));
    EXPECT_THAT(xev.output(), HasSubstr("button 3"));
    EXPECT_THAT(desktop.server.run({"xdpyinfo"}).output, HasSubstr("900x700 pixels"));
    EXPECT_THAT(desktop.server.run({"xset", "q"}).output, HasSubstr("acceleration:  2/1    threshold:  4"));
    EXPECT_THAT(desktop.server.run({"xwininfo", "-id", window}).output, HasSubstr("IsViewable"));
    EXPECT_THAT(desktop.server.run({"xprop", "-id", window, "WM_STATE"}).output, HasSubstr("window state: Normal"));
}

} // namespace
} // namespace test
