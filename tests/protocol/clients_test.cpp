#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <list>

#include <gmock/gmock.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using testing::ElementsAre;

bool has_atom(const Client& client, const std::string& name)
{
    return REPLY(client, intern_atom, true, name.size(), name.data())->atom != XCB_NONE;
}

TEST(Reset, TheLastCloseForgetsEverything)
{
    const Server server{{"-reset"}};
    {
        const Client first{server};
        first.atom("LEFT_OVER");
        first.move_pointer({5, 5});
    }
    const Client second{server};
    EXPECT_FALSE(has_atom(second, "LEFT_OVER"));
    EXPECT_EQ(REPLY(second, query_pointer, second.root())->root_x, 320);
}

TEST(Reset, NoClientIsDroppedByOne)
{
    const Server server{{"-reset"}};
    for (int i = 0; i < 30; ++i) {
        std::optional<Client> leaving{server};
        RawClient arriving{server.number()};
        leaving->sync();
        leaving.reset();
        ASSERT_EQ(arriving.set_up(), "");
        arriving.sync();
    }
}

TEST(Reset, SighupClosesEveryClient)
{
    Server server;
    RawClient client{server.number()};
    client.set_up();
    Client{server}.atom("LEFT_OVER");
    server.process().send_signal(SIGHUP);
    EXPECT_TRUE(client.is_closed_by_server());
    EXPECT_FALSE(has_atom(Client{server}, "LEFT_OVER"));
}

TEST(Reset, TerminateExitsInstead)
{
    Server server{{"-terminate"}};
    Client{server}.sync();
    EXPECT_EQ(server.process().wait(), 0);
}

TEST(CloseDown, RetainedResourcesStayUntilKilled)
{
    const Server server{{"-reset"}};
    const auto leave_window = [&](int mode) {
        const Client client{server};
        xcb_set_close_down_mode(client, mode);
        return client.create_window({0, 0, 5, 5});
    };
    const xcb_window_t permanent = leave_window(XCB_CLOSE_DOWN_RETAIN_PERMANENT);
    const xcb_window_t temporary = leave_window(XCB_CLOSE_DOWN_RETAIN_TEMPORARY);
    const Client client{server};
    EXPECT_TRUE(client.exists(temporary));
    xcb_kill_client(client, XCB_KILL_ALL_TEMPORARY);
    EXPECT_FALSE(client.exists(temporary));
    EXPECT_TRUE(client.exists(permanent));
    xcb_kill_client(client, permanent);
    EXPECT_FALSE(client.exists(permanent));
    EXPECT_EQ(ERROR_OF(client, kill_client, client.root()), XCB_VALUE);
}

TEST(CloseDown, AClientCanKillItself)
{
    const Server server;
    const Client client{server};
    xcb_kill_client(client, client.create_window({0, 0, 5, 5}));
    EXPECT_FALSE(client.sync());
}

TEST(CloseDown, TheSaveSetOutlivesItsFrame)
{
    const Server server;
    const Client application{server};
    const xcb_window_t window = application.create_window({0, 0, 20, 20}, 0x123456, XCB_EVENT_MASK_STRUCTURE_NOTIFY);
    {
        const Client manager{server};
        const xcb_window_t frame = manager.show_window({100, 50, 200, 150});
        EXPECT_EQ(ERROR_OF(manager, change_save_set, XCB_SET_MODE_INSERT, frame), XCB_MATCH);
        xcb_change_save_set(manager, XCB_SET_MODE_INSERT, window);
        xcb_reparent_window(manager, window, frame, 3, 4);
        manager.sync();
    }
    application.wait_for_event(XCB_MAP_NOTIFY);
    EXPECT_EQ(REPLY(application, query_tree, window)->parent, application.root());
    EXPECT_EQ(application.pixel(application.root(), {103, 54}), 0x123456);
}

TEST(CloseDown, ASelectionEndsWithItsPresentClientOrWindowOnly)
{
    const Server server;
    const Client client{server};
    const Client former{server};
    const auto owner = [&] { return REPLY(client, get_selection_owner, XCB_ATOM_PRIMARY)->owner; };
    const auto own = [](const Client& who, xcb_window_t window) {
        ASSERT_EQ(ERROR_OF(who, set_selection_owner, window, XCB_ATOM_PRIMARY, XCB_CURRENT_TIME), 0);
    };
    const xcb_window_t first = former.create_window({0, 0, 1, 1});
    const xcb_window_t second = client.create_window({0, 0, 1, 1});
    own(former, first);
    own(client, second);
    xcb_kill_client(client, first);
    EXPECT_EQ(owner(), second);
    xcb_destroy_window(client, second);
    EXPECT_EQ(owner(), XCB_NONE);

    const Client last{server};
    own(last, last.root());
    xcb_kill_client(client, last.create_window({0, 0, 1, 1}));
    EXPECT_EQ(owner(), XCB_NONE);
}

TEST(ServerGrab, OthersWaitUnlessImpervious)
{
    const Server server;
    std::optional<Client> grabber{server};
    const Client waiting{server};
    const Client impervious{server};
    xcb_test_grab_control(impervious, true);
    impervious.sync();
    xcb_grab_server(*grabber);
    grabber->sync();

    const auto cookie = xcb_intern_atom(waiting, false, 4, "LATE");
    xcb_flush(waiting);
    impervious.atom("EARLY");
    EXPECT_FALSE(has_atom(*grabber, "LATE"));
    EXPECT_TRUE(has_atom(*grabber, "EARLY"));
    grabber.reset();
    EXPECT_EQ(waiting.error_of_reply(cookie.sequence), 0);
}

TEST(Fairness, AClientThatNeverReadsStopsBeingRead)
{
    Server server;
    const Client other{server};
    RawClient greedy{server.number()};
    greedy.set_up();
    const long before = server.resident_kib();
    constexpr int requests = 1500;
    for (int i = 0; i < requests; ++i)
        greedy.offer(greedy.request(XCB_GET_IMAGE, XCB_IMAGE_FORMAT_Z_PIXMAP,
                                    {u32(greedy.root()), u32(0), u16(640), u16(480), u32(~0U)}));
    for (int i = 0; i < 200; ++i)
        ASSERT_TRUE(other.sync());
    EXPECT_LT(server.resident_kib() - before, 32 << 10);
    for (int sequence = 1; sequence <= 20; ++sequence)
        EXPECT_EQ(greedy.receive().sequence(), sequence);
}

TEST(Fairness, OthersAreServedInTheMiddleOfALongBatch)
{
    const Server server{{"-screen", "0", "4000x4000x24"}};
    const Client other{server};
    RawClient busy{server.number()};
    busy.set_up();
    const auto gc = busy.new_id();
    std::string batch =
        busy.request(XCB_CREATE_GC, 0, {u32(gc), u32(busy.root()), u32(XCB_GC_FUNCTION), u32(XCB_GX_INVERT)});
    batch += busy.request(XCB_INTERN_ATOM, 0, {u16(5), u16(0), raw("FIRST")});
    for (int i = 0; i < 150; ++i)
        batch += busy.request(XCB_POLY_FILL_RECTANGLE, 0, {u32(busy.root()), u32(gc), u32(0), u16(4000), u16(4000)});
    // The batch is small enough to be read whole, and the server is grabbed as soon as it has been started.
    busy.send(batch + busy.request(XCB_INTERN_ATOM, 0, {u16(4), u16(0), raw("LAST")}));
    busy.receive();
    xcb_grab_server(other);
    EXPECT_TRUE(has_atom(other, "FIRST"));
    EXPECT_FALSE(has_atom(other, "LAST"));
}

TEST(Clients, ThereAreMoreThanXOrgAllowsAndTheFirstHaveAsManyIds)
{
    const Server server;
    std::list<Client> clients;
    for (int i = 0; i < 300; ++i)
        clients.emplace_back(server);
    EXPECT_EQ(xcb_get_setup(clients.front())->resource_id_mask, 0x1fffff);
    EXPECT_EQ(xcb_get_setup(clients.back())->resource_id_mask, 0x3ffff);
    EXPECT_TRUE(clients.front().exists(clients.back().create_window({0, 0, 1, 1})));
}

TEST(Clients, IdsMustBeTheirOwnAndUnused)
{
    const Server server;
    const Client client{server};
    const xcb_window_t taken = client.create_window({0, 0, 1, 1});
    for (const std::uint32_t id : {taken, Client{server}.new_id(), 0U, taken + 1 + (1U << 29)})
        EXPECT_EQ(ERROR_OF(client, create_pixmap, 1, id, client.root(), 1, 1), XCB_ID_CHOICE);
}

TEST(Clients, XcMiscFindsUnusedIds)
{
    const Server server;
    RawClient client{server.number()};
    client.set_up();
    const int xc_misc = client.opcode_of("XC-MISC");
    const auto used = client.new_id();
    client.send(XCB_CREATE_GC, 0, {u32(used), u32(client.root()), u32(0)});
    client.send(xc_misc, 1);
    const Message range = client.receive();
    EXPECT_EQ(range.number(8, 4), used + 1);
    EXPECT_EQ(range.number(12, 4), 0x1ffffe);
    client.send(xc_misc, 2, {u32(2)});
    const Message list = client.receive();
    EXPECT_THAT((std::vector{list.number(32, 4), list.number(36, 4)}), ElementsAre(used - 1, used + 1));
}

} // namespace
} // namespace test
