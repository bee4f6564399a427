#include "tests/remote/vnc_fixture.hpp"

#include <csignal>

#include <xcb/randr.h>

namespace test {
namespace {

class VncPicture : public testing::Test, protected VncServer {
protected:
    VncPicture() : VncServer{{"-nocursor"}} {}

    bool is_exact()
    {
        viewer.sync(client);
        return viewer.pixels == client.pixels(client.root(), render::Box::at({}, screen_size()));
    }

    Viewer viewer{path};
};

TEST_F(VncPicture, OnlyWhatHasReallyChangedIsSent)
{
    const auto window = client.show_window({10, 10, 400, 300}, 0x204080);
    draw_noise(client, window, {0, 0, 200, 200}, 1000);
    EXPECT_TRUE(is_exact());

    viewer.received.clear();
    draw_noise(client, window, {0, 0, 200, 200}, 1000);
    client.fill(window, {300, 50, 310, 60}, 0xff0000);
    EXPECT_TRUE(is_exact());
    EXPECT_LT(viewer.received[Viewer::raw], 1000);
}

TEST_F(VncPicture, AMovedWindowIsCopiedInEachDirection)
{
    const auto window = client.show_window({100, 100, 400, 400});
    client.show_window({200, 200, 240, 240}, 0x00ff00);
    draw_noise(client, window, {0, 0, 300, 300}, 1000);
    viewer.sync(client);
    for (const auto& position : {std::array{107, 95}, {90, 95}, {90, 110}, {99, 113}, {95, 100}}) {
        viewer.received.clear();
        xcb_configure_window(client, window, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, position.data());
        EXPECT_TRUE(is_exact());
        EXPECT_GT(viewer.received[Viewer::copy_rect], 2 * viewer.received[Viewer::raw]);
    }
}

TEST_F(VncPicture, ScrollingIsCopied)
{
    const auto window = client.show_window({0, 20, 400, 420});
    draw_noise(client, window, {0, 0, 400, 400}, 1000);
    const auto gc = client.new_id();
    xcb_create_gc(client, gc, window, 0, nullptr);
    viewer.sync(client);
    for (const int rows : {-13, 30}) {
        viewer.received.clear();
        xcb_copy_area(client, window, window, gc, 0, 0, 0, rows, 400, 400);
        EXPECT_TRUE(is_exact());
        EXPECT_GT(viewer.received[Viewer::copy_rect], 400 * 300);
    }
}

TEST_F(VncPicture, ScrollingIsCopiedEvenIfTheProgramSendsWholeFrames)
{
    const auto window = client.show_window({0, 20, 400, 420});
    draw_noise(client, window, {0, 0, 400, 500}, 1000);
    viewer.sync(client);
    viewer.received.clear();
    draw_noise(client, window, {0, -17, 400, 483}, 1000);
    EXPECT_TRUE(is_exact());
    EXPECT_GT(viewer.received[Viewer::copy_rect], 400 * 300);
}

TEST(VncMoves, AnyMixOfMovesCopiesAndDrawingEndsInTheTruePicture)
{
    VncServer vnc{{"-screen", "0", "320x240x24"}};
    const Client& client = vnc.client;
    std::minstd_rand random{1};
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    std::vector<xcb_window_t> windows;
    for (int index = 0; index < 3; ++index) {
        windows.push_back(client.show_window(render::Box::at({40 * index, 30 * index}, {200, 160}), 0x50 << 8 * index));
        draw_noise(client, windows.back(), {index, 0, 200, 160}, 1000);
    }
    const auto gc = client.new_id();
    xcb_create_gc(client, gc, client.root(), 0, nullptr);
    Viewer viewer{vnc.path};
    // This one is sent no copies. The cursor is painted for both.
    Viewer plain{vnc.path, {Viewer::extended_size}};
    for (int round = 0; round < 80; ++round) {
        viewer.request();
        for (int steps = 1 + below(6); steps > 0; --steps) {
            const xcb_window_t window = windows[below(4) % 3];
            const std::array place{below(130) - 20, below(120) - 20};
            const std::array<std::uint32_t, 2> raster{below(8) == 0 ? XCB_GX_XOR : XCB_GX_COPY,
                                                      below(8) == 0 ? 0xff00 : ~0U};
            switch (below(6)) {
            case 0:
            case 1:
                xcb_configure_window(client, window, XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, place.data());
                break;
            case 2: draw_noise(client, window, render::Box::at({place[0] + 20, place[1]}, {60, 50}), 1000); break;
            case 3: client.move_pointer({2 * place[0], 2 * place[1]}); break;
            default:
                xcb_change_gc(client, gc, XCB_GC_FUNCTION | XCB_GC_PLANE_MASK, raster.data());
                xcb_copy_area(client, below(4) == 0 ? windows[0] : window, window, gc, below(20), below(20), below(20),
                              below(20), 190, 150);
            }
        }
        client.sync();
        viewer.sync(client);
        plain.sync(client);
        // Each has seen its own mark last.
        plain.pixels[319] = viewer.pixels[319];
        ASSERT_TRUE(viewer.pixels == plain.pixels) << round;
    }
    EXPECT_GT(viewer.received[Viewer::copy_rect], 200'000);
}

TEST_F(VncPicture, AViewerResizesTheScreenForAll)
{
    Viewer other{path};
    other.sync(client);
    const auto count_modes = [&] { return REPLY(client, randr_get_screen_resources, client.root())->num_modes; };
    const int modes = count_modes();
    for (const render::Size size : {render::Size{901, 333}, {200, 700}, {333, 222}}) {
        viewer.resize(size);
        viewer.watch_until([&] { return viewer.size == size; });
        other.watch_until([&] { return other.size == size; });
        EXPECT_EQ(screen_size(), size);
        EXPECT_TRUE(is_exact());
    }
    EXPECT_THAT(server.run({"xrandr", "--listmonitors"}).output, testing::ContainsRegex(" 333/[0-9]+x222/"));
    EXPECT_EQ(count_modes(), modes + 1);

    viewer.resize({0, 100});
    viewer.watch_until([&] { return viewer.resize_answers.size() == 4; });
    viewer.resize({9000, 100});
    viewer.watch_until([&] { return viewer.resize_answers.size() == 5; });
    EXPECT_THAT(viewer.resize_answers, testing::ElementsAre(0, 0, 0, 3, 3));
}

TEST_F(VncPicture, AStalledViewerHoldsNoOneUpAndLeavesMemoryFlat)
{
    const Viewer stalled{path, {Viewer::raw}};
    const auto play = [&](int frames) {
        for (int frame = 1; frame <= frames; ++frame) {
            stalled.request(false);
            client.fill(client.root(), {0, 0, 640, 480}, frame);
            viewer.sync(client);
        }
    };
    play(10);
    const long before = server.resident_kib();
    // Keeping these for it would take 70 MiB.
    play(60);
    // The sanitizer holds freed memory back.
    if (!is_sanitized())
        EXPECT_LT(server.resident_kib() - before, 4096);
    EXPECT_TRUE(is_exact());
}

TEST_F(VncPicture, AStillScreenWakesNoThread)
{
    viewer.sync(client);
    viewer.request();
    const auto switches = [&] {
        return find_in(read_file("/proc/" + std::to_string(server.process().pid()) + "/status"),
                       "^voluntary_ctxt_switches:(.*)");
    };
    // A server that polls at any frame rate never passes a quarter of a second without waking.
    EXPECT_TRUE(eventually([&] {
        const std::string before = switches();
        std::this_thread::sleep_for(std::chrono::milliseconds{250});
        return switches() == before;
    }));
    EXPECT_FALSE(viewer.socket.has_input());
}

TEST_F(VncPicture, AResetDisconnectsViewersAndAdmitsNewOnes)
{
    server.process().send_signal(SIGHUP);
    EXPECT_EQ(viewer.socket.read_to_end(), "");
    Viewer{path}.sync(Client{server});
}

TEST(VncDepths, EachIsShownInItsColours)
{
    for (const char* depth : {"8", "15", "16", "30"}) {
        const VncServer vnc{{"-screen", "0", std::string{"64x64x"} + depth, "-nocursor"}};
        Viewer viewer{vnc.path};
        const auto colormap = vnc.client.screen().default_colormap;
        vnc.client.show_window({5, 5, 20, 20}, REPLY(vnc.client, alloc_color, colormap, 0xffff, 0, 0xffff)->pixel);
        vnc.client.sync();
        viewer.watch_until([&] { return viewer.pixel({5, 19}) != 0; });
        EXPECT_EQ(viewer.pixel({5, 19}), 0xff00ff) << depth;
        EXPECT_EQ(viewer.pixel({5, 20}), 0) << depth;
    }
}

TEST(VncFormats, PixelsComeAsTheViewerAsks)
{
    const VncServer vnc{{"-nocursor"}};
    vnc.client.show_window({0, 0, 9, 9}, 0xff0084);
    vnc.client.sync();
    const auto first_pixel = [&](const std::string& format, std::size_t preceding) {
        const Viewer viewer{vnc.path, {Viewer::raw}};
        viewer.socket.send(fields(4, {0}) + format + fields(1, {0, 0, 0, 3, 0}) + fields(2, {0, 0, 1, 1}));
        viewer.socket.read(preceding + 16);
        return viewer.socket.number(format[0] / 8);
    };
    const std::string rgb565 = fields(2, {31, 63, 31}) + fields(1, {11, 5, 0});
    EXPECT_EQ(first_pixel(fields(1, {16, 16, 1, 1}) + rgb565, 0), 0xf810);
    EXPECT_EQ(first_pixel(fields(1, {16, 16, 0, 1}) + rgb565, 0), 0x10f8);
    EXPECT_EQ(first_pixel(fields(1, {32, 24, 1, 1}) + fields(2, {255, 255, 255}) + fields(1, {8, 16, 24}), 0),
              0x8400ff00);
    EXPECT_EQ(first_pixel(fields(1, {8, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}), 6 + 256 * 6), 0b10'000'111);
}

TEST(VncCursor, TheViewerThatHasMovedItDrawsItAndOthersSeeItInThePicture)
{
    const VncServer vnc;
    ASSERT_EQ(vnc.server.run({"xsetroot", "-solid", "blue", "-cursor_name", "dot"}).status, 0);
    Viewer mover{vnc.path, {Viewer::cursor, Viewer::extended_size}};
    Viewer watcher{vnc.path, {Viewer::cursor, Viewer::extended_size}};
    mover.pointer({100, 100});
    mover.sync(vnc.client);
    watcher.sync(vnc.client);
    EXPECT_GT(mover.cursor_box.area(), 1);
    EXPECT_EQ(mover.pixel({100, 100}), 0xff);
    EXPECT_EQ(watcher.pixel({100, 100}), 0);

    vnc.client.move_pointer({200, 200});
    for (Viewer* viewer : {&mover, &watcher}) {
        viewer->sync(vnc.client);
        EXPECT_EQ(viewer->cursor_box.area(), 1);
        EXPECT_EQ(viewer->pixel({100, 100}), 0xff);
        EXPECT_EQ(viewer->pixel({200, 200}), 0);
    }
}

} // namespace
} // namespace test
