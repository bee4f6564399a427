#include "input/pointer/shown_cursor.hpp"
#include "tests/unit/plain_display.hpp"

#include <gmock/gmock.h>

namespace input {
namespace {

using namespace std::chrono_literals;

/// Notes the hotspot's x of each cursor that it is given.
struct RecordingDisplay : test::PlainDisplay {
    bool wants_damage() const override { return is_seen; }
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override { shown.push_back(image->hotspot.x); }

    bool is_seen = true;
    std::vector<int> shown;
};

class AnimatedCursor : public testing::Test {
protected:
    static std::shared_ptr<dix::Cursor> still(int hotspot)
    {
        return std::make_shared<dix::Cursor>(x::none, dix::CursorImage{{{4, 4}, 32}, {hotspot, 0}});
    }

    void show(std::shared_ptr<dix::Cursor> next) { cursor.update(std::move(next), {server.screens[0].get()}); }

    /// Timers fire in order, so any frame that is due sooner has been shown by then.
    void run_for(os::Clock::duration duration)
    {
        os::Timer end{loop, [] {}};
        for (end.start(duration); end.running();)
            loop.run_once();
    }

    os::EventLoop loop;
    RecordingDisplay display;
    dix::Server server{loop, {}, std::array<dix::Display*, 1>{&display}};
    ShownCursor cursor{server, false};
    std::shared_ptr<dix::Cursor> animation =
        std::make_shared<dix::Cursor>(x::none, std::vector<dix::Cursor::Frame>{{still(1), 0ms}, {still(2), 5ms}});
};

TEST_F(AnimatedCursor, CyclesUntilItIsReplaced)
{
    show(animation);
    for (int frame = 0; frame < 20 && display.shown.size() < 4; ++frame)
        run_for(5ms);
    ASSERT_GE(display.shown.size(), 4);
    EXPECT_THAT(std::vector(display.shown.begin(), display.shown.begin() + 4), testing::ElementsAre(1, 2, 1, 2));
    display.shown.clear();
    show(still(3));
    run_for(10ms);
    EXPECT_THAT(display.shown, testing::ElementsAre(3));
}

TEST_F(AnimatedCursor, StandsStillWhereNoOneSeesIt)
{
    display.is_seen = false;
    show(animation);
    run_for(10ms);
    EXPECT_THAT(display.shown, testing::ElementsAre(1));
}

struct CursorDisplay : test::PlainDisplay {
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override { shown = std::move(image); }

    std::shared_ptr<const dix::CursorImage> shown;
};

TEST(HiddenCursor, StaysHiddenThroughChangesButOnlyOnItsScreen)
{
    os::EventLoop loop;
    CursorDisplay first;
    CursorDisplay second;
    dix::Server server{loop, {}, std::array<dix::Display*, 2>{&first, &second}};
    ShownCursor cursor{server, false};
    const auto other = std::make_shared<dix::Cursor>(x::none, dix::CursorImage{{{4, 4}, 32}, {}});

    cursor.update(nullptr, {server.screens[0].get()});
    ASSERT_NE(first.shown, nullptr);
    cursor.set_hidden(*server.screens[0], true);
    EXPECT_EQ(first.shown, nullptr);
    cursor.move({server.screens[1].get()});
    EXPECT_NE(second.shown, nullptr);
    cursor.update(other, {server.screens[0].get()});
    EXPECT_EQ(first.shown, nullptr);
    cursor.set_hidden(*server.screens[0], false);
    EXPECT_EQ(first.shown, other->image());
}

} // namespace
} // namespace input
