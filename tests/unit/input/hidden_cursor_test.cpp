#include "input/shown_cursor.hpp"

#include <gmock/gmock.h>

namespace input::hiding {
namespace {

struct CursorDisplay : dix::Display {
    render::Surface& framebuffer() override { return pixels; }
    bool wants_damage() const override { return true; }
    void damage(const render::Box&) override {}
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override { shown = std::move(image); }
    void move_cursor(render::Point) override {}
    void set_blanked(bool) override {}

    render::Surface pixels{{8, 8}, 24};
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
} // namespace input::hiding
