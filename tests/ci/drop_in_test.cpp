#include "tests/protocol/waiting_parent.hpp"
#include "tests/protocol/xkb_support.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <regex>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/shm.h>
#include <unistd.h>

namespace test {
namespace {

using testing::HasSubstr;

std::filesystem::path drop_in()
{
    return std::filesystem::path{xebec}.parent_path() / "xvfb/Xvfb";
}

Outcome run_with_drop_in(const Words& command)
{
    return run(command, {fmt::format("PATH={}:{}", drop_in().parent_path().string(), std::getenv("PATH"))});
}

TEST(DropIn, TakesEveryFlagThatXvfbLists)
{
    const std::string ours = run({drop_in(), "-help"}).errors;
    const std::string theirs = run({"Xvfb", "-help"}).errors;
    const std::regex flag{R"(\n([-+]\w+|[a-z])[ \t])"};
    int count = 0;
    for (std::sregex_iterator match{theirs.begin(), theirs.end(), flag}, end; match != end; ++match, ++count)
        EXPECT_THAT(ours, HasSubstr("\n  " + match->str(1) + " "));
    EXPECT_GT(count, 65);
}

TEST(DropIn, FlagsHaveTheEffectThatTheyHaveOnXvfb)
{
    const char* report =
        "xset q | grep -E 'percent|accel|blanking|timeout|repeat:|delay'; "
        "xdpyinfo | grep -E 'maximum req|preallocated|depth (3|27),|resolution|XTEST|RECORD|RENDER'; "
        "xprop -root _XKB_RULES_NAMES; xwd -root -silent | xwdtopnm -quiet | pamdepth 255 | ppmtoppm | cksum";
    for (const Words& flags : {
             Words{},
             Words{"-a", "5", "-t", "9", "c", "33", "-f", "44", "-p", "3", "-s", "7", "-v", "-r", "-retro", "-dpi",
                   "75"},
             Words{"-screen", "0", "64x64x8", "-blackpixel", "7", "-whitepixel", "9", "-wr", "-pixdepths", "3", "27"},
             Words{"-maxbigreqsize", "1", "-tst", "-render", "-ardelay", "200", "-arinterval", "50", "-c", "tty9"},
             Words{"-screen", "scrn", "64x48x16x32", "-dpi", "96.0", "-s", "off", "-t", "5px", "-cc", "3", "dpms",
                   "-p"},
             Words{"+extension", "XINERAMA", "-screen", "1,", "700x200x24", "-s", "600", "-schedMax", "9"},
             Words{"-wr", "-I", "-retro", "-nonsense"},
         }) {
        const Words system_layout{"XKB_DEFAULT_LAYOUT=de", "XKB_DEFAULT_OPTIONS=ctrl:nocaps"};
        EXPECT_EQ(Server(flags, system_layout, drop_in()).run({"sh", "-c", report}).output,
                  Server(flags, system_layout, "Xvfb").run({"sh", "-c", report}).output)
            << testing::PrintToString(flags);
    }
}

TEST(DropIn, TakesADisplayWithAScreenNumber)
{
    const Server server{{fmt::format(":{}.0", private_display())}, {}, drop_in()};
    EXPECT_EQ(server.number(), private_display());
    EXPECT_THAT(server.log(), HasSubstr("warning: " + server.display() + ".0 is read as"));
}

TEST(DropIn, SetsAccessXUp)
{
    const Server server{{"+accessx", "30", "2", "0"}, {}, drop_in()};
    const Client client{server};
    REPLY(client, xkb_use_extension, 1, 0);
    const auto controls = REPLY(client, xkb_get_controls, XCB_XKB_ID_USE_CORE_KBD);
    EXPECT_EQ(controls->enabledControls & (XCB_XKB_BOOL_CTRL_ACCESS_X_KEYS | XCB_XKB_BOOL_CTRL_ACCESS_X_FEEDBACK_MASK),
              XCB_XKB_BOOL_CTRL_ACCESS_X_KEYS);
    EXPECT_EQ(controls->accessXTimeout, 30);
    EXPECT_EQ(controls->accessXTimeoutMask, 2);
}

TEST(DropIn, IsQuietButForFlagsThatDoNothing)
{
    EXPECT_EQ(Server({}, {}, drop_in()).log(), "");
    EXPECT_THAT(Server({"-linebias", "3"}, {}, drop_in()).log(), HasSubstr("-linebias is ignored: thin lines"));
}

TEST(DropIn, LimitsAndAuditsAsItIsTold)
{
    Server server{{"-maxclients", "2", "-audit", "2", "-lf", "77", "-ls", "4096"}, {}, drop_in()};
    const Client first{server};
    const Client second{server};
    EXPECT_THAT(server.run({"xdpyinfo"}).errors, HasSubstr("Maximum number of clients"));
    EXPECT_THAT(server.log(), HasSubstr(fmt::format("audit: pid {} ", ::getpid())));
    const std::string limits = read_file(fmt::format("/proc/{}/limits", server.process().pid()));
    EXPECT_THAT(limits, testing::ContainsRegex("open files +77 "));
    EXPECT_THAT(limits, testing::ContainsRegex("stack size +4194304 "));
}

TEST(DropIn, StopsWhenReadyIfAsked)
{
    Server server{{"-sigstop"}, {}, drop_in()};
    const std::string status = fmt::format("/proc/{}/status", server.process().pid());
    EXPECT_TRUE(eventually([&] { return read_file(status).find("T (stopped)") != std::string::npos; }));
    server.process().send_signal(SIGCONT);
    EXPECT_TRUE(Client{server}.sync());
}

TEST(DropIn, HasTheFrameRateThatItIsGiven)
{
    EXPECT_THAT(Server({"-fakescreenfps", "25"}, {}, drop_in()).run({"xrandr"}).output, HasSubstr(" 25.00*"));
}

TEST(DropIn, AdmitsEveryLocalUserUnlessThereIsACookie)
{
    if (::geteuid() != 0)
        GTEST_SKIP() << "only root can act as another user";
    const Words stranger{"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", "xdpyinfo"};
    EXPECT_EQ(Server({}, {}, drop_in()).run(stranger).status, 0);
    const TemporaryDirectory directory;
    run({"xauth", "-f", directory / "authority", "add", ":0", ".", std::string(32, '1')});
    EXPECT_NE(Server({"-auth", directory / "authority"}, {}, drop_in()).run(stranger).status, 0);
}

TEST(DropIn, DoesNotSignalItsParentWhenTheLastClientLeaves)
{
    const char* script = "xdpyinfo >/dev/null && xdpyinfo >/dev/null && echo $count; kill $!; wait $!";
    EXPECT_EQ(as_waiting_parent(drop_in(), script), "1\n");
}

TEST(Wrappers, XvfbRun)
{
    const auto number = std::to_string(private_display());
    const Outcome outcome = run_with_drop_in({"xvfb-run", "-a", "-n", number, "sh", "-c", "xdpyinfo; exit 9"});
    EXPECT_EQ(outcome.status, 9) << outcome.errors;
    EXPECT_THAT(outcome.output, HasSubstr("vendor string:    Xebec"));
}

TEST(Wrappers, PyVirtualDisplay)
{
    const Outcome outcome = run_with_drop_in({"/usr/bin/python3", "-c", R"(
import os, pyvirtualdisplay
with pyvirtualdisplay.Display(size=(321, 123), use_xauth=True) as display:
    os.system("xdpyinfo"))"});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.output, testing::AllOf(HasSubstr("vendor string:    Xebec"), HasSubstr("321x123 pixels")));
}

TEST(Wrappers, NpmXvfb)
{
    const auto script = fmt::format(R"(
        const xvfb = new (require('{}/node_modules/xvfb'))({{displayNum: {}, timeout: 60000}});
        xvfb.start(error => {{
            if (error) throw error;
            console.log(require('child_process').execSync('xdpyinfo').toString());
            xvfb.stop(error => console.log(error || 'stopped'));
        }});)",
                                    NPM_PREFIX, private_display());
    const Outcome outcome = run_with_drop_in({"node", "-e", script});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.output, testing::AllOf(HasSubstr("vendor string:    Xebec"), HasSubstr("stopped")));
}

TEST(Framebuffers, TheFileHasXvfbsLayoutAtEachDepth)
{
    for (const char* screen : {"101x50x8", "101x50x15", "101x50x16", "101x50x24", "101x50x30"}) {
        const auto image_of = [&](const std::string& program) {
            const TemporaryDirectory directory;
            const Server server{{"-screen", "0", screen, "-fbdir", directory.path(), "-nocursor"}, {}, program};
            const Client client{server};
            client.show_window({3, 4, 50, 40}, 0x55);
            client.sync();
            return read_file(directory / "Xvfb_screen0");
        };
        const std::string ours = image_of(xebec);
        const std::string theirs = image_of("Xvfb");
        ASSERT_EQ(ours.size(), theirs.size()) << screen;
        EXPECT_EQ(ours.substr(0, 105), theirs.substr(0, 105)) << screen;
        const std::size_t some_rows = 101 * 50;
        EXPECT_EQ(ours.substr(ours.size() - some_rows), theirs.substr(ours.size() - some_rows)) << screen;
    }
}

TEST(Framebuffers, TheFileFollowsColoursAndSizeAndGoesWithTheServer)
{
    const TemporaryDirectory directory;
    for (const char* screen : {"64x64x8", "64x64x24"}) {
        const Server server{{"-screen", "0", screen, "-fbdir", directory.path()}};
        const Client keeps_colors{server};
        const auto color =
            REPLY(keeps_colors, alloc_color, keeps_colors.screen().default_colormap, 0x1111, 0x2222, 0x3333);
        EXPECT_EQ(server.run({"xrandr", "-s", "640x480"}).status, 0);
        keeps_colors.show_window({0, 0, 640, 480}, color->pixel);
        keeps_colors.sync();
        const auto last_pixel = "xwdtopnm <$0 | pamdepth 255 | pamcut 639 479 1 1 | pamtable | xargs";
        EXPECT_EQ(run({"sh", "-c", last_pixel, directory / "Xvfb_screen0"}).output, "17 34 51\n") << screen;
    }
    EXPECT_TRUE(std::filesystem::is_empty(directory.path()));
}

TEST(Framebuffers, ALinkInTheDirectoryIsNotFollowed)
{
    const TemporaryDirectory directory;
    write_file(directory / "precious", "kept");
    std::filesystem::create_symlink(directory / "precious", directory / "Xvfb_screen0");
    const Server server{{"-fbdir", directory.path()}};
    EXPECT_EQ(read_file(directory / "precious"), "kept");
    EXPECT_GT(read_file(directory / "Xvfb_screen0").size(), 640 * 480 * 4);
}

TEST(Framebuffers, SharedMemoryHasTheSameImageAndGoesWithTheServer)
{
    int id = -1;
    {
        const Server server{{"-shmem"}, {}, drop_in()};
        ASSERT_THAT(server.log(), testing::MatchesRegex("screen 0 shmid [0-9]+\n"));
        id = std::stoi(server.log().substr(std::size("screen 0 shmid")));
        const Client client{server};
        client.show_window({1, 0, 2, 1}, 0xabcdef);
        client.sync();
        const os::Handle<void, ::shmdt> image{::shmat(id, nullptr, SHM_RDONLY)};
        ASSERT_NE(reinterpret_cast<std::intptr_t>(image.get()), -1);
        EXPECT_EQ(static_cast<const std::uint32_t*>(image.get())[(160 + 256 * 12) / 4 + 1] & 0xffffff, 0xabcdef);
    }
    shmid_ds status{};
    EXPECT_LT(::shmctl(id, IPC_STAT, &status), 0);
}

} // namespace
} // namespace test
