#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <random>
#include <span>

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace test {
namespace {

TEST(Hardening, TheServerGivesUpGainingPrivilegesButItsCommandDoesNot)
{
    Server server;
    Client{server}.sync();
    const auto setting_in = [](const std::string& status) { return status.substr(status.find("NoNewPrivs:"), 13); };
    EXPECT_EQ(setting_in(read_file(fmt::format("/proc/{}/status", server.process().pid()))), "NoNewPrivs:\t1");
    EXPECT_EQ(setting_in(run({xebec, "-backend", "headless", "--", "cat", "/proc/self/status"}).output),
              setting_in(read_file("/proc/self/status")));
}

TEST(Hardening, NewPixmapsAndThePaddingOfImagesAreZero)
{
    const Server server{{}, {"MALLOC_PERTURB_=90"}};
    for (const int depth : {1, 4, 8, 16, 24, 32}) {
        for (const int format : {XCB_IMAGE_FORMAT_XY_PIXMAP, XCB_IMAGE_FORMAT_Z_PIXMAP}) {
            const Client client{server};
            const xcb_pixmap_t pixmap = client.new_id();
            xcb_create_pixmap(client, depth, pixmap, client.root(), 301, 40);
            const auto image = REPLY(client, get_image, format, pixmap, 0, 0, 301, 40, ~0U);
            const std::span bytes(xcb_get_image_data(image.get()), xcb_get_image_data_length(image.get()));
            EXPECT_EQ(std::ranges::count(bytes, 0), std::ssize(bytes)) << depth;
        }
    }
}

/// Each client is cut off at some byte of its requests: perhaps with a grab, or in the middle of a long drawing.
TEST(Soak, KilledClientsAndResetsLeaveNothingBehind)
{
    Server server{{"-reset"},
                  {"ASAN_OPTIONS=quarantine_size_mb=1:allocator_release_to_os_interval_ms=0:verify_asan_link_order=0"}};
    std::minstd_rand random;
    const auto one_generation = [&] {
        const Client keeper{server};
        for (int i = 0; i < 10; ++i) {
            RawClient client{server.number(), i % 2 ? std::endian::big : std::endian::little};
            client.set_up();
            const auto [window, pixmap, gc] = std::array{client.new_id(), client.new_id(), client.new_id()};
            const std::string requests =
                client.request(XCB_CREATE_WINDOW, 0,
                               {u32(window), u32(client.root()), u32(0), u16(400), u16(400), u32(0), u32(0),
                                u32(XCB_CW_BACKING_STORE), u32(i % 3)}) +
                client.request(XCB_MAP_WINDOW, 0, {u32(window)}) +
                client.request(XCB_CREATE_PIXMAP, 24, {u32(pixmap), u32(window), u16(300), u16(300)}) +
                client.request(XCB_CREATE_GC, 0,
                               {u32(gc), u32(window), u32(XCB_GC_FILL_STYLE | XCB_GC_TILE), u32(1), u32(pixmap)}) +
                client.request(XCB_GRAB_POINTER, 0, {u32(window), u32(0), u32(window), u32(0), u32(0)}) +
                client.request(XCB_GRAB_KEYBOARD, 0, {u32(window), u32(0), u32(0)}) +
                client.request(XCB_POLY_FILL_RECTANGLE, 0, {u32(window), u32(gc), raw(std::string(400, '\1'))}) +
                client.request(XCB_GRAB_SERVER, 0) +
                client.request(XCB_GET_IMAGE, XCB_IMAGE_FORMAT_Z_PIXMAP,
                               {u32(pixmap), u32(0), u16(300), u16(300), u32(~0U)});
            client.send(requests.substr(0, random() % 2 ? requests.size() : random() % requests.size()));
            if (random() % 4 == 0)
                xcb_kill_client(keeper, window);
            xcb_flush(keeper);
        }
        ASSERT_TRUE(keeper.sync());
    };

    Client{server}.sync();
    for (int i = 0; i < 20; ++i)
        one_generation();
    const Client before{server};
    before.sync();
    const long memory = server.resident_kib();
    const auto descriptors = server.open_descriptors() - 1;
    server.process().send_signal(SIGHUP);
    ASSERT_TRUE(eventually([&] { return !before.sync(); }));
    for (int i = 0; i < 100; ++i)
        one_generation();
    EXPECT_TRUE(eventually([&] { return server.open_descriptors() <= descriptors; }));
    EXPECT_LT(server.resident_kib() - memory, 16 << 10);
}

} // namespace
} // namespace test
