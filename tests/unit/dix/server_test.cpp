#include "dix/server.hpp"
#include "dix/window/configure.hpp"
#include "dix/window/tree.hpp"

#include <random>

#include <gmock/gmock.h>

namespace dix {
namespace {

using render::Box;
using render::Region;

struct RecordingDisplay : Display {
    render::Buffer& framebuffer() override { return pixels; }
    bool wants_damage() const override { return true; }
    void damage(const Box& box) override { damaged |= box; }
    void set_cursor(std::shared_ptr<const CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool now) override { blanked = now; }

    render::Buffer pixels{{100, 100}, 24};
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

TEST_F(Core, DrawingOnAnOwnBufferDamagesTheScreenWhereItShows)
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

TEST_F(Core, AmongManySiblingsEachPointBelongsToTheTopmostThere)
{
    std::minstd_rand random;
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const auto any_box = [&] {
        return Box::at({below(900) - 400, below(900) - 400}, {1 + below(below(20) ? 40 : 600), 1 + below(40)});
    };
    Window& root = server.screens[0]->root();
    for (int step = 0; step < 3000; ++step) {
        const Box box = any_box();
        Window& window = step < 600 ? show(box) : *root.children()[below(600)];
        // Always going just above the lowest uses up the room between ranks.
        Window* sibling = root.children()[step % 100 < 30 ? 0 : random() % root.children().size()];
        if (step % 7 == 0)
            window.is_mapped() ? unmap_window(window) : map_window(window, nullptr);
        if (sibling != &window)
            configure_window(window, {box.corner(), step % 2 ? box.size() : window.size()},
                             Restacking{x::StackMode::above, sibling});
        ASSERT_EQ(root.children()[window.index()], &window);

        const render::Point point = step % 2 ? render::Point{below(100), below(100)} : any_box().corner();
        Window* topmost = nullptr;
        for (Window* child : root.children())
            if (child->is_mapped() && child->geometry().outer_box().contains(point))
                topmost = child;
        ASSERT_EQ(root.child_at(point), topmost);
        const Window& owner = topmost ? *topmost : root;
        ASSERT_EQ(owner.clips.inside.contains(point - owner.origin()), root.bounds().contains(point));
    }
}

TEST_F(Core, ManySiblingsMappedAtOnceGetWhatTheyDoOneByOne)
{
    std::minstd_rand random;
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    for (int count = 0; count < 1200; ++count)
        show(Box::at({below(100), below(100)}, {1 + below(5), 1 + below(5)}));
    Window& root = server.screens[0]->root();
    const auto all_clips = [&] {
        std::vector<Region> clips;
        root.visit([&](const Window& window) { clips.push_back(window.clips.inside); });
        return clips;
    };
    const auto one_by_one = all_clips();
    unmap_children(root);
    map_children(root, nullptr);
    EXPECT_TRUE(all_clips() == one_by_one);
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
