#include "dix/server.hpp"
#include "dix/window/configure.hpp"
#include "dix/window/tree.hpp"

#include <gmock/gmock.h>

namespace dix {
namespace {

using render::Box;
using render::Region;

struct RecordingDisplay : Display {
    render::Surface& framebuffer() override { return surface; }
    bool wants_damage() const override { return true; }
    void damage(const Box& box) override { damaged |= box; }
    void set_cursor(std::shared_ptr<const CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool now) override { blanked = now; }

    render::Surface surface{{100, 100}, 24};
    Region damaged;
    bool blanked = false;
};

class Core : public testing::Test {
protected:
    Window& show(Box box, x::BackingStore backing_store = x::BackingStore::not_useful)
    {
        Window& root = server.screens[0]->root();
        auto& window = server.resources.create<Window>(server.resources.next_server_id(), root.screen(), &root,
                                                       Geometry{box.corner(), box.size()}, root.visual(), 24);
        window.attributes.background = {Filling::Kind::pixel, 1};
        window.attributes.backing_store = backing_store;
        add_to_tree(window);
        map_window(window, nullptr);
        display.damaged = {};
        return window;
    }

    os::EventLoop loop;
    RecordingDisplay display;
    Server server{loop, {}, std::array<Display*, 1>{&display}};
};

TEST_F(Core, TheDisplayHearsOfBothPlacesOfAMovedWindow)
{
    configure_window(show({10, 10, 20, 20}), {{50, 50}, {10, 10}}, std::nullopt);
    EXPECT_TRUE(display.damaged == (Region{Box{10, 10, 20, 20}} | Box{50, 50, 60, 60}));
}

TEST_F(Core, DrawingOnAnOwnSurfaceDamagesTheScreenWhereItShows)
{
    Window& window = show({10, 10, 50, 50}, x::BackingStore::when_mapped);
    show({30, 0, 100, 100});
    window.damage({0, 0, 40, 5});
    EXPECT_TRUE(display.damaged == Region(Box{10, 10, 30, 15}));
}

TEST_F(Core, AChangeLeavesDistantClipsAlone)
{
    const Window& distant = show({70, 70, 90, 90});
    const auto serial = distant.clip_serial();
    unmap_window(show({0, 0, 20, 20}));
    EXPECT_EQ(distant.clip_serial(), serial);
}

TEST_F(Core, TheSaverBlanksAfterItsTimeoutAndInputEndsThat)
{
    server.saver.configure({.timeout = std::chrono::seconds{1}});
    while (!display.blanked)
        loop.run_once();
    server.saver.reset();
    EXPECT_FALSE(display.blanked);
}

TEST_F(Core, ServersShareNothing)
{
    RecordingDisplay other_display;
    const Server other{loop, {}, std::array<Display*, 1>{&other_display}};
    EXPECT_EQ(server.atoms.intern("ONLY_HERE"), x::atom::wm_transient_for + 1);
    EXPECT_EQ(other.atoms.find("ONLY_HERE"), x::none);
}

TEST(Timestamps, TheyAreReadAsTheNearestTime)
{
    const Time now = Time::now();
    EXPECT_LT(Time::from_client(now.timestamp() - 0x7f000000), now);
    EXPECT_FALSE(Time::from_client(now.timestamp() + 0x7f000000).is_between_now_and(now));
    EXPECT_TRUE(Time::from_client(x::time::current_time).is_between_now_and(now));
}

} // namespace
} // namespace dix
