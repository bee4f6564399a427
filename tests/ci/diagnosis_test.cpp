#include "tests/support/client.hpp"

#include <csignal>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <unistd.h>
#include <xcb/randr.h>
#include <xcb/render.h>
#include <xcb/xinput.h>

namespace test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

const std::string this_client = fmt::format("client 1 (ci, pid {})", ::getpid());

class Trace : public testing::Test {
protected:
    std::string trace() const
    {
        client.sync();
        return read_file(directory / "trace");
    }

    TemporaryDirectory directory;
    Server server{{"-trace", directory / "trace"}};
    Client client{server};
};

TEST_F(Trace, HasRequestsRepliesEventsAndErrorsByClient)
{
    const auto window =
        client.show_window({-5, 6, 25, 46}, 7, XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE);
    REPLY(client, get_geometry, window);
    xcb_map_window(client, 0x1234);
    const std::array values{-7, 8};
    xcb_configure_window(client, window, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_WIDTH, values.data());
    const std::string text = trace();
    for (const std::string& line : {
             fmt::format("#1 request CreateWindow depth=0 wid={:#x} parent={:#x} x=-5 y=6 width=30 height=40", window,
                         client.root()),
             fmt::format("#3 event MapNotify event={0:#x} window={0:#x} override_redirect=false\n", window),
             fmt::format("#5 reply GetGeometry depth=24 root={:#x} x=-5 y=6 width=30 height=40", client.root()),
             std::string{"#6 error BadWindow in MapWindow, window=0x1234\n"},
         })
        EXPECT_THAT(text, HasSubstr(fmt::format("{} {}", this_client, line)));
    EXPECT_THAT(text, HasSubstr("background_pixel=7 event_mask=Exposure|StructureNotify\n"));
    EXPECT_THAT(text, HasSubstr("value_mask=X|Width x=-7 width=8\n"));
}

TEST_F(Trace, DecodesExtensionsAndKeys)
{
    REPLY(client, input_xi_query_version, 2, 2);
    struct {
        xcb_input_event_mask_t head{XCB_INPUT_DEVICE_ALL_MASTER, 1};
        std::uint32_t mask = XCB_INPUT_XI_EVENT_MASK_KEY_PRESS;
    } selection;
    xcb_input_xi_select_events(client, client.root(), 1, &selection.head);
    client.key(38, true);
    REPLY(client, input_xi_query_device, 2);
    const std::string text = trace();
    EXPECT_THAT(text, HasSubstr("request XTEST:FakeInput type=2 detail=38"));
    EXPECT_THAT(text, ContainsRegex("event XInputExtension:KeyPress deviceid=3 time=[0-9]+ detail=38"));
    EXPECT_THAT(text, ContainsRegex("reply XInputExtension:XIQueryDevice infos=.*name=\"Virtual core pointer\""));
}

TEST_F(Trace, AClientsTextStaysOneShortLine)
{
    const auto name = client.atom("two\nlines \"quoted\"");
    const std::string value(1 << 20, 'v');
    xcb_change_property(client, XCB_PROP_MODE_REPLACE, client.root(), name, XCB_ATOM_STRING, 8, value.size(),
                        value.data());
    const std::string text = trace();
    EXPECT_THAT(text, HasSubstr(R"(property="two\x0alines \"quoted\"" type="STRING")"));
    EXPECT_THAT(text, HasSubstr("vvv\"...(1048576 bytes)\n"));
    EXPECT_LT(text.size(), 4096);
}

TEST_F(Trace, IsForItsOwnerOnly)
{
    using std::filesystem::perms;
    EXPECT_EQ(std::filesystem::status(directory / "trace").permissions(), perms::owner_read | perms::owner_write);
}

TEST_F(Trace, DecodesWhatSendEventCarries)
{
    const xcb_client_message_event_t message{XCB_CLIENT_MESSAGE, 32, 0, 0x77, client.atom("_NET_WM_STATE")};
    xcb_send_event(client, false, client.root(), XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT,
                   reinterpret_cast<const char*>(&message));
    EXPECT_THAT(
        trace(),
        ContainsRegex(
            "#2 request SendEvent .*\n.* #2 sends event ClientMessage format=32 window=0x77 type=\"_NET_WM_STATE\""));
}

TEST(TraceChoices, LimitItToClientsAndRequestsAndPrintStringsWhole)
{
    const TemporaryDirectory directory;
    const Server server{{"-trace", directory / "trace", "-traceclients", fmt::format("xprop,{}", ::getpid()),
                         "-tracerequests", "changeproperty,RENDER,InternAtom,MapNotify", "-tracewhole"}};
    const Client client{server};
    const std::string value = std::string(1000, 'v') + "end";
    xcb_change_property(client, XCB_PROP_MODE_REPLACE, client.root(), XCB_ATOM_WM_NAME, XCB_ATOM_STRING, 8,
                        value.size(), value.data());
    xcb_render_free_picture(client, 0x42);
    xcb_map_window(client, 0x1234);
    client.show_window({0, 0, 9, 9}, 0, XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE);
    client.sync();
    server.run({"xprop", "-root", "WM_NAME"});
    server.run({"xwininfo", "-root"});
    const std::string text = read_file(directory / "trace");
    for (const std::string& wanted : Words{value + "\"\n", "error BadPicture in RENDER:FreePicture", "event MapNotify",
                                           "(xprop, ", "reply InternAtom"})
        EXPECT_THAT(text, HasSubstr(wanted));
    for (const char* unwanted : {"MapWindow", "Expose", "GetProperty", "xwininfo"})
        EXPECT_THAT(text, testing::Not(HasSubstr(unwanted)));
    EXPECT_THAT(run({xebec, "-tracewhole", "--", "true"}).errors, HasSubstr("need -trace"));
}

TEST(Verbose, NamesTheAtomOfANameErrorAndBlamesOnlyTheWrongField)
{
    const Server server{{"-verbose"}};
    const Client client{server};
    const auto resources = REPLY(client, randr_get_screen_resources, client.root());
    REPLY(client, randr_query_output_property, *xcb_randr_get_screen_resources_outputs(resources.get()),
          client.atom("Backlight"));
    xcb_create_window(client, 0, client.new_id(), client.root(), 0, 0, 0, 5, 0, 0, 0, 0, nullptr);
    xcb_copy_area(client, client.root(), client.root(), client.root(), 0, 0, 0, 0, 1, 1);
    xcb_create_pixmap(client, 24, client.root(), client.root(), 1, 1);
    client.sync();
    for (const std::string& error : {
             std::string{"BadName in RANDR:QueryOutputProperty, property=\"Backlight\""},
             std::string{"BadValue in CreateWindow, width=0"},
             fmt::format("BadGContext in CopyArea, gc={:#x}", client.root()),
             fmt::format("BadIDChoice in CreatePixmap, pid={:#x}", client.root()),
         })
        EXPECT_THAT(server.log(), HasSubstr(fmt::format("Xebec: {}, from {}\n", error, this_client)));
}

TEST(Verbose, TimedErrorsHaveTimesAndCountTheirRepeats)
{
    Server server{{"-timederrors"}};
    const Client client{server};
    for (int i = 0; i < 50; ++i) {
        xcb_map_window(client, 0x1234);
        xcb_free_gc(client, 0x42);
    }
    client.sync();
    server.process().send_signal(SIGTERM);
    server.process().wait();
    EXPECT_THAT(server.log(),
                ContainsRegex("Xebec: [0-9]+\\.[0-9]{3} BadWindow in MapWindow, window=0x1234, from [^)]*\\)\n"));
    EXPECT_THAT(server.log(),
                ContainsRegex("[0-9] BadGContext in FreeGC, gc=0x42, from [^)]*\\) \\([0-9]+ more times\\)\n"));
    EXPECT_LT(std::ranges::count(server.log(), '\n'), 10);
}

TEST(Verbose, NamesEachErrorWithItsRequestFieldAndClient)
{
    const Server server{{"-verbose"}};
    const Client client{server};
    xcb_create_pixmap(client, 13, client.new_id(), client.root(), 1, 1);
    xcb_render_free_picture(client, 0x42);
    xcb_delete_property(client, client.root(), 9999);
    xcb_reparent_window(client, client.root(), client.root(), 0, 0);
    client.sync();
    for (const std::string& error : {
             std::string{"BadValue in CreatePixmap, depth=13"},
             std::string{"BadPicture in RENDER:FreePicture, picture=0x42"},
             std::string{"BadAtom in DeleteProperty, property=9999"},
             fmt::format("BadMatch in ReparentWindow, window={0:#x} parent={0:#x}", client.root()),
         })
        EXPECT_THAT(server.log(), HasSubstr(fmt::format("Xebec: {}, from {}\n", error, this_client)));
}

TEST(Verbose, LogsNoKeys)
{
    const Server server{{"-verbose"}};
    const Client client{server};
    client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS);
    const std::string before = server.log();
    client.key(77, true);
    EXPECT_EQ(server.log(), before);

    const xcb_key_press_event_t key{.response_type = XCB_KEY_PRESS, .detail = 77};
    xcb_send_event(client, false, 0x1234, 0, reinterpret_cast<const char*>(&key));
    client.sync();
    EXPECT_EQ(server.log().substr(before.size()),
              fmt::format("Xebec: BadWindow in SendEvent, destination=0x1234, from {}\n", this_client));
}

class Screenshot : public testing::Test {
protected:
    /// Ends the server. Returns the colour of a pixel in the file, as "R G B".
    std::string color_at(render::Point point)
    {
        server.process().send_signal(SIGTERM);
        EXPECT_EQ(server.process().wait(), 0);
        return color_in(directory / "shot.png", point);
    }

    static std::string color_in(const std::string& file, render::Point point)
    {
        const auto script = fmt::format("pngtopnm {} | pamcut {} {} 1 1 | pamtable | xargs", file, point.x, point.y);
        const std::string line = run({"sh", "-c", script}).output;
        return line.substr(0, line.find('\n'));
    }

    TemporaryDirectory directory;
    Server server{{"-screenshot", directory / "shot.png"}};
    Client client{server};
};

TEST_F(Screenshot, ShowsAllWindowsThatWentOneAfterAnother)
{
    const auto main_window = client.show_window({0, 0, 100, 100}, 0xff0000);
    const auto dialog = client.show_window({50, 50, 80, 80}, 0x0000ff);
    xcb_destroy_window(client, dialog);
    xcb_unmap_window(client, main_window);
    client.sync();
    EXPECT_EQ(color_at({10, 10}), "255 0 0");
    EXPECT_EQ(color_at({60, 60}), "0 0 255");
    EXPECT_EQ(color_at({200, 200}), "0 0 0");
}

TEST_F(Screenshot, ShowsWhatWasDrawnAfterAnEarlierWindowWent)
{
    xcb_destroy_window(client, client.show_window({0, 0, 100, 100}, 0xff0000));
    const auto last = client.show_window({0, 0, 50, 50}, 0x00ff00);
    xcb_destroy_window(client, last);
    client.sync();
    EXPECT_EQ(color_at({10, 10}), "0 255 0");
    EXPECT_EQ(color_at({60, 60}), "0 0 0");
}

TEST_F(Screenshot, KeepsUpWithEachChangeBetweenWindowsThatGo)
{
    const auto main_window = client.show_window({0, 0, 300, 100}, 0xff0000);
    for (int i = 0; i < 3; ++i) {
        client.fill(main_window, render::Box::at({100 * i, 0}, {10, 10}), 0x10 << i);
        xcb_destroy_window(client, client.show_window(render::Box::at({100 * i, 50}, {10, 10}), 0x00ff00));
    }
    client.sync();
    EXPECT_EQ(color_at({105, 5}), "0 0 32");
    EXPECT_EQ(color_at({205, 5}), "0 0 64");
    EXPECT_EQ(color_at({105, 55}), "255 0 0");
    EXPECT_EQ(color_at({205, 55}), "0 255 0");
}

TEST_F(Screenshot, ShowsTheScreenAsItIsIfNoWindowWent)
{
    client.show_window({0, 0, 100, 100}, 0x102030);
    client.sync();
    EXPECT_EQ(color_at({10, 10}), "16 32 48");
}

TEST_F(Screenshot, ShowsAFailingCommandsWindowAtEachDepth)
{
    const char* script = "xlogo -bg red -geometry 90x90 & until xwininfo -name xlogo | grep -q IsViewable; do :; done; "
                         "kill $!; while xwininfo -name xlogo; do :; done; exit 3";
    for (const char* screen : {"99x99x8", "99x99x16", "99x99x24", "99x99x30"}) {
        const std::string file = directory / screen;
        EXPECT_EQ(run({xebec, "-screen", "0", screen, "-screenshot", file, "--", "sh", "-c", script}).status, 3);
        EXPECT_EQ(color_in(file, {3, 45}), "255 0 0") << screen;
    }
}

TEST_F(Screenshot, ABadPathIsReportedBeforeTheCommandRuns)
{
    for (const char* flag : {"-screenshot", "-trace"}) {
        const Outcome outcome = run({xebec, flag, directory / "no/such", "--", "echo", "ran"});
        EXPECT_EQ(outcome.status, 1);
        EXPECT_EQ(outcome.output, "");
        EXPECT_THAT(outcome.errors, HasSubstr(fmt::format("{} {}: No such file", flag, directory / "no/such")));
    }
}

} // namespace
} // namespace test
