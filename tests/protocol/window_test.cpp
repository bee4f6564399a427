#include "tests/support/client.hpp"

#include <random>

#include <gmock/gmock.h>
#include <xcb/shape.h>

namespace test {
namespace {

using render::Box;
using testing::ElementsAre;
using testing::IsEmpty;

class Windows : public testing::Test {
protected:
    void set(xcb_window_t window, std::uint32_t attribute, std::uint32_t value) const
    {
        xcb_change_window_attributes(client, window, attribute, &value);
    }

    void configure(xcb_window_t window, std::uint16_t mask, std::initializer_list<int> values) const
    {
        xcb_configure_window(client, window, mask, std::data(values));
    }

    Server server{{"-screen", "0", "200x150x24"}};
    Client client{server};
};

/// Whatever the server keeps, moves or exposes, a client that repaints on Expose ends up with the picture that
/// painting everything afresh gives. Unlike the comparison with Xvfb, this mixes all gravities freely.
TEST_F(Windows, NothingIsLostOrLeftBehind)
{
    std::mt19937 engine{1};
    const auto between = [&](int least, int most) { return least + static_cast<int>(engine() % (most - least + 1)); };
    std::vector<xcb_window_t> windows{client.root()};
    for (int i = 0; i < 12; ++i) {
        const Box box = Box::at({between(-5, 60), between(-5, 50)}, {between(10, 120), between(10, 100)});
        windows.push_back(client.show_window(box, 0xff00ff, XCB_EVENT_MASK_EXPOSURE, windows[between(0, i) / 2]));
        set(windows.back(), XCB_CW_BORDER_PIXEL, engine());
    }
    const auto any = [&] { return windows[between(1, 12)]; };
    const auto repaint = [&] {
        for (const Event& event : client.events()) {
            const auto expose = event.as<xcb_expose_event_t>();
            ASSERT_EQ(event.code(), XCB_EXPOSE);
            client.fill(expose.window, Box::at({expose.x, expose.y}, {expose.width, expose.height}),
                        expose.window * 0x10305);
        }
    };

    for (int round = 0; round < 400; ++round) {
        set(any(), XCB_CW_BIT_GRAVITY, between(0, 10));
        set(any(), XCB_CW_WIN_GRAVITY, between(0, 10));
        set(any(), XCB_CW_BACKING_STORE,
            between(0, 3) == 0 ? XCB_BACKING_STORE_WHEN_MAPPED : XCB_BACKING_STORE_NOT_USEFUL);
        xcb_map_window(client, any());
        repaint();
        const int values[] = {between(-9, 60), between(-9, 50), between(5, 120), between(5, 100), between(0, 3), 0,
                              between(0, 4)};
        const auto mask = static_cast<std::uint16_t>(engine() & 0x5f);
        std::vector<int> given;
        for (int bit = 0; bit < 7; ++bit)
            if (mask >> bit & 1)
                given.push_back(values[bit]);
        xcb_configure_window(client, any(), mask, given.data());
        repaint();

        const auto incremental = client.pixels(client.root(), {0, 0, 200, 150});
        xcb_unmap_subwindows(client, client.root());
        xcb_map_subwindows(client, client.root());
        repaint();
        ASSERT_TRUE(incremental == client.pixels(client.root(), {0, 0, 200, 150})) << "in round " << round;
    }
}

TEST_F(Windows, BitGravityKeepsContentsBesideChildren)
{
    const xcb_window_t window = client.show_window({10, 10, 60, 60}, 0, XCB_EVENT_MASK_EXPOSURE);
    const xcb_window_t child = client.show_window({30, 30, 40, 40}, 0x00ff00, XCB_EVENT_MASK_EXPOSURE, window);
    set(window, XCB_CW_BIT_GRAVITY, XCB_GRAVITY_SOUTH_EAST);
    set(child, XCB_CW_WIN_GRAVITY, XCB_GRAVITY_NORTH_EAST);
    client.fill(window, {0, 0, 5, 5}, 0xff0000);
    client.fill(child, {0, 0, 5, 5}, 0x0000ff);
    configure(window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, {70, 80});
    EXPECT_EQ(client.pixel(window, {20, 30}), 0xff0000);
    EXPECT_EQ(client.pixel(window, {50, 30}), 0x0000ff);
    EXPECT_EQ(client.pixel(window, {0, 0}), 0);
}

TEST_F(Windows, BackingStoreKeepsWhatIsCovered)
{
    const xcb_window_t window = client.create_window({10, 10, 60, 60}, 0, XCB_EVENT_MASK_EXPOSURE);
    set(window, XCB_CW_BACKING_STORE, XCB_BACKING_STORE_WHEN_MAPPED);
    xcb_map_window(client, window);
    const xcb_window_t cover = client.show_window({0, 0, 100, 100}, 0xffffff);
    client.events();
    client.fill(window, {0, 0, 50, 50}, 0x336699);
    EXPECT_EQ(client.pixel(window, {5, 5}), 0x336699);
    EXPECT_EQ(client.pixel(client.root(), {15, 15}), 0xffffff);
    xcb_destroy_window(client, cover);
    EXPECT_EQ(client.pixel(client.root(), {15, 15}), 0x336699);
    EXPECT_THAT(client.events(), IsEmpty());
}

TEST_F(Windows, WhatCoversAWindowReadsAsZero)
{
    const xcb_window_t window = client.show_window({0, 0, 20, 20}, 0x111111);
    client.show_window({10, 0, 30, 30}, 0x222222);
    EXPECT_THAT(client.pixels(window, {9, 0, 11, 1}), ElementsAre(0x111111, 0));
}

TEST_F(Windows, GraphicsExposuresIgnoreTheClipOriginAsOnXorg)
{
    const xcb_window_t window = client.show_window({0, 0, 50, 50});
    const xcb_gcontext_t gc = client.new_id();
    const xcb_rectangle_t clip{0, 0, 10, 10};
    xcb_create_gc(client, gc, window, 0, nullptr);
    xcb_set_clip_rectangles(client, XCB_CLIP_ORDERING_UNSORTED, gc, 5, 7, 1, &clip);
    xcb_copy_area(client, window, window, gc, 100, 100, 0, 0, 50, 50);
    const auto exposure = client.wait_for_event(XCB_GRAPHICS_EXPOSURE).as<xcb_graphics_exposure_event_t>();
    EXPECT_THAT((std::vector{exposure.x, exposure.y, exposure.width, exposure.height}), ElementsAre(0, 0, 10, 10));
}

TEST_F(Windows, SiblingsOccludeEachOtherOutsideTheirParentToo)
{
    const xcb_window_t parent = client.show_window({0, 0, 10, 10});
    const xcb_window_t lower = client.show_window({20, 20, 40, 40}, 0, 0, parent);
    client.show_window({30, 30, 50, 50}, 0, 0, parent);
    configure(lower, XCB_CONFIG_WINDOW_STACK_MODE, {XCB_STACK_MODE_TOP_IF});
    EXPECT_EQ(xcb_query_tree_children(REPLY(client, query_tree, parent).get())[1], lower);
}

TEST_F(Windows, PrependedAndAppendedDataKeepTheirOrder)
{
    const auto change = [&](int mode, const std::string& text) {
        xcb_change_property(client, mode, client.root(), XCB_ATOM_WM_NAME, XCB_ATOM_STRING, 8, text.size(),
                            text.data());
    };
    const auto value = [&] {
        const auto reply = REPLY(client, get_property, false, client.root(), XCB_ATOM_WM_NAME, XCB_ATOM_ANY, 0, 99);
        return std::string(static_cast<const char*>(xcb_get_property_value(reply.get())), reply->value_len);
    };
    change(XCB_PROP_MODE_PREPEND, "ef");
    change(XCB_PROP_MODE_PREPEND, "cd");
    change(XCB_PROP_MODE_APPEND, "gh");
    change(XCB_PROP_MODE_PREPEND, "ab");
    EXPECT_EQ(value(), "abcdefgh");
    change(XCB_PROP_MODE_PREPEND, "gone");
    change(XCB_PROP_MODE_REPLACE, "new");
    EXPECT_EQ(value(), "new");
}

TEST(OldMemory, ANewPixmapNeverShowsIt)
{
    constexpr render::Box all{0, 0, 333, 100};
    constexpr render::Box drawn{100, 40, 130, 50};
    const Server server{{}, dirty_heap};
    const Client client{server};
    const auto new_pixmap = [&] {
        const xcb_pixmap_t pixmap = client.new_id();
        xcb_create_pixmap(client, 24, pixmap, client.root(), all.width(), all.height());
        return pixmap;
    };
    const xcb_pixmap_t secret = new_pixmap();
    client.fill(secret, {1, 0, 333, 100}, 0x5ec2e7);
    xcb_free_pixmap(client, secret);

    const xcb_pixmap_t pixmap = new_pixmap();
    const xcb_pixmap_t copy = new_pixmap();
    const xcb_gcontext_t gc = client.new_id();
    xcb_create_gc(client, gc, pixmap, 0, nullptr);
    client.fill(pixmap, drawn, 1);
    xcb_copy_area(client, pixmap, copy, gc, 0, 0, 0, 0, 200, 60);
    for (const xcb_pixmap_t each : {copy, pixmap}) {
        const auto pixels = client.pixels(each, all);
        EXPECT_EQ(std::ranges::count(pixels, 1), drawn.area());
        EXPECT_EQ(std::ranges::count(pixels, 0), all.area() - drawn.area());
    }
}

TEST_F(Windows, TheMostPropertiesAreRotatedAndListedNewestFirst)
{
    const xcb_window_t window = client.create_window({0, 0, 1, 1});
    std::vector<xcb_intern_atom_cookie_t> cookies(0xffff);
    for (int i = 0; auto& cookie : cookies) {
        const std::string name = std::to_string(i++);
        cookie = xcb_intern_atom(client, false, name.size(), name.data());
    }
    std::vector<xcb_atom_t> names(cookies.size());
    std::ranges::transform(cookies, names.rbegin(), [&](auto cookie) {
        return Owned<xcb_intern_atom_reply_t>
        {
            xcb_intern_atom_reply(client, cookie, nullptr)
        } -> atom;
    });
    for (const xcb_atom_t name : names)
        xcb_change_property(client, XCB_PROP_MODE_REPLACE, window, name, name, 8, 0, nullptr);
    EXPECT_EQ(ERROR_OF(client, rotate_properties, window, names.size(), 1, names.data()), 0);
    EXPECT_EQ(REPLY(client, get_property, false, window, names[1], XCB_ATOM_ANY, 0, 0)->type, names[0]);
    EXPECT_EQ(*xcb_list_properties_atoms(REPLY(client, list_properties, window).get()), names.back());
}

TEST_F(Windows, NestingHasALimitThatReparentingCannotEvade)
{
    std::vector<xcb_window_t> chain{client.root()};
    for (int i = 0; i < 1000; ++i)
        chain.push_back(client.show_window({0, 0, 9, 9}, 0, 0, chain.back()));
    EXPECT_EQ(ERROR_OF(client, create_window, 0, client.new_id(), chain.back(), 0, 0, 1, 1, 0, 0, 0, 0, nullptr),
              XCB_ALLOC);
    EXPECT_EQ(ERROR_OF(client, reparent_window, chain[1], client.create_window({0, 0, 1, 1}), 0, 0), XCB_ALLOC);
    client.move_pointer({1, 1});
    EXPECT_EQ(ERROR_OF(client, destroy_window, chain[1]), 0);
}

TEST_F(Windows, TheLargestWindowsAreHarmless)
{
    const xcb_window_t window = client.show_window(Box::at({-32768, -32768}, {65535, 65535}), 0x445566);
    set(window, XCB_CW_BACKING_STORE, XCB_BACKING_STORE_ALWAYS);
    EXPECT_EQ(client.pixel(client.root(), {0, 0}), 0x445566);
    configure(window, XCB_CONFIG_WINDOW_BORDER_WIDTH, {65535});
    EXPECT_EQ(client.pixel(client.root(), {0, 0}), 0);
    EXPECT_EQ(ERROR_OF(client, create_pixmap, 24, client.new_id(), window, 65535, 65535), XCB_ALLOC);
}

} // namespace
} // namespace test
