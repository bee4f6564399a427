// For every N, the server's Nth allocation fails during a run with connections, grabs, drawing, hot-plug and
// disconnections. The server must come through it, forget those clients, and serve a new one.

#include "dix/protocol/composite.hpp"
#include "dix/protocol/damage.hpp"
#include "dix/window/window.hpp"
#include "os/log.hpp"
#include "os/scope_exit.hpp"
#include "tests/unit/allocation/failing_allocator.hpp"
#include "tests/unit/fake_gpu.hpp"
#include "tests/unit/lockstep.hpp"
#include "tests/unit/requests.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

namespace test::every_allocation {
namespace {

using namespace requests;
using failing_allocator::Duration;

constexpr int status_if_never_reached = 77;

struct DockingDisplay : FakeGpuDisplay {
    using FakeGpuDisplay::FakeGpuDisplay;

    std::vector<dix::Connector> connectors() const override
    {
        std::vector<dix::Connector> all{{"panel", true, {}, {{"mode", {64, 48}}}}};
        if (is_docked)
            all.push_back({"dock", true, {}, {{"other mode", {32, 24}}}});
        return all;
    }

    bool is_docked = false;
};

class Run {
public:
    /// The keymap is compiled beforehand, because that alone takes thousands of allocations.
    Run()
    {
        server_.connect().send(encode<x::GetModifierMapping>({}));
        server_.settle();
    }

    /// Plays the whole run, and then checks that the server is sound.
    void play()
    {
        {
            RawClient artist = connect();
            RawClient manager = connect();
            const Id window = draw(artist, manager);
            plug_and_use_devices();
            send(manager, encode<x::GrabServer>({}) + encode<x::KillClient>({u32(window)}));
        }
        settle();
        expect_soundness();
    }

private:
    /// Only what the server does is counted.
    void settle()
    {
        failing_allocator::set_counting(true);
        const os::ScopeExit stop{[] { failing_allocator::set_counting(false); }};
        // With no memory at all, a close-down is tried again in every turn.
        for (int idle = 0, turns = 0; idle < 3 && turns < 200; ++turns) {
            server_.turn();
            idle = server_.core.dispatcher.has_work() ? 0 : idle + 1;
        }
    }

    /// Drivers act from the event loop.
    void as_driver(const std::function<void()>& action)
    {
        os::Timer timer{server_.loop, action};
        timer.start({});
        while (timer.running())
            settle();
    }

    RawClient connect()
    {
        RawClient client{server_.sockets.number()};
        client.send_setup();
        settle();
        if (client.has_input())
            client.receive_setup();
        return client;
    }

    void send(const RawClient& client, const std::string& requests)
    {
        client.offer(requests);
        settle();
    }

    /// Returns the artist's window.
    Id draw(RawClient& artist, RawClient& manager)
    {
        constexpr int event_mask = 0x800;
        constexpr int most_events = 0x1ebff7f & ~0x4;
        const Box box{0, 0, 30, 20};
        const Id root = server_.core.screens[0]->root().id();
        const auto [window, child, pixmap, gc, source, target] = std::array{
            artist.new_id(), artist.new_id(), artist.new_id(), artist.new_id(), artist.new_id(), artist.new_id()};
        const auto select = [&](Id id) {
            return encode<x::ChangeWindowAttributes>({u32(id), u32(event_mask), u32(most_events)});
        };
        send(manager, select(root) + encode<x::damage::QueryVersion>({u32(1), u32(1)}) +
                          encode<x::damage::Create>({u32(manager.new_id()), u32(root), u32(1)}) +
                          encode<x::composite::RedirectSubwindows>({u32(root), u32(0)}));
        send(artist,
             show_window(window, root, box, 1) + select(window) + show_window(child, window, {2, 2, 9, 9}, 2) +
                 create_pixmap(pixmap, root, box.size()) + create_gc(gc, root, 3) +
                 create_picture(server_.core, source, pixmap) + create_picture(server_.core, target, window) +
                 encode<x::ChangeProperty>(
                     {u32(window), u32(x::atom::wm_name), u32(x::atom::string), u32(8), u32(4), raw("name")}) +
                 encode<x::SetSelectionOwner>({u32(window), u32(x::atom::primary), u32(0)}) +
                 encode<x::SetInputFocus>({u32(window), u32(0)}, 1) +
                 encode<x::GrabButton>({u32(window), u16(4), u8(1), u8(1), u32(0), u32(0), u16(0), u16(0x8000)}) +
                 encode<x::GrabKeyboard>({u32(child), u32(0), u8(1), u8(1), u16(0)}));
        // The manager waits for these drawings, which pause.
        artist.offer(fill(pixmap, gc, box) + composite(x::render::pict_op::add, source, target, box) +
                     copy_area(window, window, gc, box, {1, 1}));
        send(manager, get_image(root, {0, 0, 8, 8}) +
                          encode<x::ConfigureWindow>({u32(window), u32(5), u32(3), u32(40)}) +
                          encode<x::ChangeSaveSet>({u32(child)}) +
                          encode<x::GrabPointer>({u32(root), u16(0x4c), u8(1), u8(1), u32(0), u32(0), u32(0)}));
        return window;
    }

    void plug_and_use_devices()
    {
        std::unique_ptr<input::Port> mouse;
        std::unique_ptr<input::Port> keyboard;
        as_driver([&] { mouse = server_.input.plug({.name = "mouse"}); });
        as_driver([&] { keyboard = server_.input.plug({.name = "keyboard", .kind = input::DeviceKind::keyboard}); });
        as_driver([&] {
            if (mouse) {
                mouse->move_to(0.1, 0.1);
                mouse->button(1, true);
            }
            if (keyboard)
                keyboard->key(38, true);
        });
        as_driver([&] {
            display_.is_docked = true;
            display_.changed.emit({96, 48});
        });
        as_driver([&] { mouse.reset(); });
        as_driver([&] { keyboard.reset(); });
    }

    void expect_soundness()
    {
        server_.settle();
        const dix::Server& core = server_.core;
        EXPECT_TRUE(core.dispatcher.clients().empty());
        EXPECT_TRUE(core.screens[0]->root().children().empty());
        EXPECT_EQ(server_.input.devices().size(), first_devices_);
        // An update of the tree that failed is made good by a timer.
        while (core.screens[0]->root().clips.inside != core.screens[0]->root().bounds())
            server_.loop.run_once(os::EventLoop::Wait::until_something_happens);
        RawClient client = server_.connect();
        const Id window = client.new_id();
        constexpr std::uint32_t color = 0x123456;
        client.send(show_window(window, client.root(), {0, 0, 9, 9}, color) + get_image(client.root(), {0, 0, 1, 1}) +
                    encode<x::GrabKeyboard>({u32(window), u32(0), u8(1), u8(1), u16(0)}) +
                    encode<x::GrabPointer>({u32(window), u16(4), u8(1), u8(1), u32(0), u32(0), u32(0)}) +
                    encode<x::QueryKeymap>({}));
        server_.settle();
        const auto replies = take_messages(client);
        ASSERT_EQ(replies.size(), 4);
        EXPECT_EQ(pixels_in(replies[0]), std::vector{color});
        EXPECT_EQ(replies[1].number(1, 1), 0) << "the keyboard is still grabbed";
        EXPECT_EQ(replies[2].number(1, 1), 0) << "the pointer is still grabbed";
        EXPECT_EQ(replies[3].bytes.substr(8), std::string(32, '\0')) << "a key is still down";
    }

    DockingDisplay display_{{.size = {64, 48}}};
    Lockstep server_{display_, restless_limits(256)};
    std::size_t first_devices_ = server_.input.devices().size();
};

/// Plays the run in a copy of this process, so that each attempt has a fresh server. Returns its wait status.
int attempt(Run& run, long number, Duration duration)
{
    const pid_t child = os::checked(::fork(), "fork");
    if (child == 0) {
        constexpr int seconds_until_hung = 60;
        ::alarm(seconds_until_hung);
        os::log::set_level(os::log::Level::error);
        failing_allocator::fail_at(number, duration);
        const testing::TestResult& result = *testing::UnitTest::GetInstance()->current_test_info()->result();
        const int earlier_failures = result.total_part_count();
        [&]() noexcept { run.play(); }();
        const bool is_sound = result.total_part_count() == earlier_failures;
        ::_exit(!is_sound ? 1 : failing_allocator::has_failed() ? 0 : status_if_never_reached);
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    return status;
}

class EveryAllocation : public testing::TestWithParam<Duration> {};
INSTANTIATE_TEST_SUITE_P(OnceAndForGood, EveryAllocation, testing::Values(Duration::once, Duration::until_stopped));

TEST_P(EveryAllocation, CanFail)
{
    every_allocation::Run run;
    long number = 1;
    for (int failures = 0; failures < 10; ++number) {
        const int status = attempt(run, number, GetParam());
        if (WIFEXITED(status) && WEXITSTATUS(status) == status_if_never_reached)
            break;
        EXPECT_EQ(status, 0) << "allocation " << number;
        failures += status != 0 ? 1 : 0;
    }
    RecordProperty("allocations", static_cast<int>(number - 1));
    EXPECT_GT(number, 200);
}

} // namespace
} // namespace test::every_allocation
