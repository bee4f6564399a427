#include "tests/support/client.hpp"

#include <gmock/gmock.h>
#include <xcb/present.h>

namespace test::present {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr std::uint64_t never = ~std::uint64_t{0};

struct Wish {
    std::uint32_t serial = 1;
    xcb_xfixes_region_t update = XCB_NONE;
    render::Point offset;
    xcb_sync_fence_t wait_fence = XCB_NONE;
    xcb_sync_fence_t idle_fence = XCB_NONE;
    std::uint32_t options = 0;
    std::uint64_t target = 0;
    std::uint64_t divisor = 0;
    std::uint64_t remainder = 0;
};

class Presenting : public testing::Test {
protected:
    Presenting() { xcb_present_select_input(client, context, window, 7); }

    xcb_pixmap_t filled(std::uint32_t color, int depth = 24) const
    {
        const xcb_pixmap_t pixmap = client.new_id();
        xcb_create_pixmap(client, depth, pixmap, window, 4, 4);
        client.fill(pixmap, {0, 0, 4, 4}, color);
        return pixmap;
    }
    int show(xcb_pixmap_t pixmap, const Wish& wish = {}) const
    {
        return ERROR_OF(client, present_pixmap, window, pixmap, wish.serial, XCB_NONE, wish.update, wish.offset.x,
                        wish.offset.y, XCB_NONE, wish.wait_fence, wish.idle_fence, wish.options, wish.target,
                        wish.divisor, wish.remainder, 0, nullptr);
    }

    template <class T>
    T next(int type) const
    {
        Event event = client.wait_for_event(XCB_GE_GENERIC);
        event.bytes.insert(event.bytes.begin() + 32, 4, 0); // libxcb's structures have a field here.
        EXPECT_EQ(event.as<T>().event_type, type);
        EXPECT_EQ(event.as<T>().event, context);
        return event.as<T>();
    }
    auto idle() const { return next<xcb_present_idle_notify_event_t>(XCB_PRESENT_IDLE_NOTIFY); }
    auto complete() const { return next<xcb_present_complete_notify_event_t>(XCB_PRESENT_COMPLETE_NOTIFY); }
    std::uint64_t current_frame() const
    {
        xcb_present_notify_msc(client, window, 0, 0, 0, 0);
        return complete().msc;
    }

    Server server;
    Client client{server};
    xcb_window_t window = client.show_window({0, 0, 4, 4}, 9);
    xcb_present_event_t context = client.new_id();
};

TEST_F(Presenting, CopiesAtTheFrameAskedForThoughThePixmapIsFreed)
{
    const xcb_pixmap_t pixmap = filled(5);
    const std::uint64_t target = current_frame() + 4;
    ASSERT_EQ(show(pixmap, {.serial = 42, .offset = {2, 0}, .target = target}), 0);
    xcb_free_pixmap(client, pixmap);
    EXPECT_EQ(idle().pixmap, pixmap);
    const auto done = complete();
    EXPECT_EQ(+done.serial, 42);
    EXPECT_EQ(+done.mode, XCB_PRESENT_COMPLETE_MODE_COPY);
    EXPECT_GE(+done.msc, target);
    EXPECT_THAT(client.pixels(window, {0, 0, 4, 1}), ElementsAre(9, 9, 5, 5));
}

TEST_F(Presenting, WaitsForTheNextFrameUnlessAsynchronous)
{
    const std::uint64_t before = current_frame();
    show(filled(5));
    idle();
    const auto first = complete();
    EXPECT_GT(+first.msc, before);
    show(filled(6), {.options = XCB_PRESENT_OPTION_UST, .target = first.ust + 50'000});
    idle();
    const auto second = complete();
    EXPECT_GE(+second.ust, first.ust + 50'000);
    EXPECT_NEAR(1.0 * (second.ust - first.ust) / (second.msc - first.msc), 1e6 / 60, 1);
    show(filled(7), {.options = XCB_PRESENT_OPTION_ASYNC});
    EXPECT_EQ(client.pixel(window, {0, 0}), 7);
}

TEST_F(Presenting, CopiesOnlyTheUpdateRegion)
{
    REPLY(client, xfixes_query_version, 5, 0);
    const xcb_xfixes_region_t region = client.new_id();
    const xcb_rectangle_t part{1, 0, 1, 4};
    xcb_xfixes_create_region(client, region, 1, &part);
    ASSERT_EQ(show(filled(5), {.update = region, .offset = {1, 0}, .options = XCB_PRESENT_OPTION_ASYNC}), 0);
    EXPECT_THAT(client.pixels(window, {0, 0, 4, 1}), ElementsAre(9, 9, 5, 9));
}

TEST_F(Presenting, WaitsForOneFenceAndTriggersTheOther)
{
    const Wish wish{.wait_fence = client.new_id(), .idle_fence = client.new_id(), .options = XCB_PRESENT_OPTION_ASYNC};
    for (const xcb_sync_fence_t fence : {wish.wait_fence, wish.idle_fence})
        xcb_sync_create_fence(client, window, fence, false);
    ASSERT_EQ(show(filled(5), wish), 0);
    EXPECT_THAT(client.events(), IsEmpty());
    xcb_sync_trigger_fence(client, wish.wait_fence);
    xcb_sync_await_fence(client, 1, &wish.idle_fence);
    EXPECT_EQ(client.pixel(window, {0, 0}), 5);
    EXPECT_EQ(idle().idle_fence, wish.idle_fence);
}

TEST_F(Presenting, SkipsWhatALaterPixmapCoversInTheSameFrame)
{
    const std::uint64_t target = current_frame() + 120;
    show(filled(5), {.serial = 1, .target = target});
    show(filled(6), {.serial = 2, .target = target});
    EXPECT_EQ(idle().serial, 1);
    EXPECT_EQ(+complete().mode, XCB_PRESENT_COMPLETE_MODE_SKIP);
    EXPECT_EQ(idle().serial, 2);
    EXPECT_EQ(+complete().mode, XCB_PRESENT_COMPLETE_MODE_COPY);
}

TEST_F(Presenting, ReportsConfigurationsUntilTheContextIsDeleted)
{
    const auto configure = [&](std::uint16_t what, std::uint32_t value) {
        xcb_configure_window(client, window, what, &value);
    };
    configure(XCB_CONFIG_WINDOW_X, 3);
    EXPECT_EQ(+next<xcb_present_configure_notify_event_t>(XCB_PRESENT_CONFIGURE_NOTIFY).x, 3);
    xcb_unmap_window(client, window);
    configure(XCB_CONFIG_WINDOW_WIDTH, 30);
    EXPECT_EQ(+next<xcb_present_configure_notify_event_t>(XCB_PRESENT_CONFIGURE_NOTIFY).width, 30);
    EXPECT_EQ(ERROR_OF(client, present_select_input, context, client.root(), 1), XCB_MATCH);
    xcb_present_select_input(client, context, window, 0);
    configure(XCB_CONFIG_WINDOW_WIDTH, 40);
    EXPECT_THAT(client.events(), IsEmpty());
}

TEST_F(Presenting, RefusesWhatCannotBeShown)
{
    EXPECT_EQ(show(filled(1, 1)), XCB_MATCH);
    EXPECT_EQ(show(filled(1), {.divisor = 2, .remainder = 2}), XCB_VALUE);
    EXPECT_EQ(show(filled(1), {.options = 1 << 9}), XCB_VALUE);
    for (int i = 0; i < 1024; ++i)
        xcb_present_notify_msc(client, window, 0, never, 0, 0);
    EXPECT_EQ(show(filled(1)), XCB_ALLOC);
    xcb_destroy_window(client, window);
    window = client.show_window({0, 0, 4, 4});
    EXPECT_EQ(show(filled(1), {.divisor = never, .remainder = 1}), 0);
    EXPECT_THAT(client.events(), IsEmpty());
}

} // namespace
} // namespace test::present
