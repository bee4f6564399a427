#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"

#include <gmock/gmock.h>

namespace test::dbe {
namespace {

enum Minor { query_version, allocate, deallocate, swap_buffers, begin_idiom, end_idiom, visual_info, attributes };
enum Action { undefined, background, untouched, copied };

constexpr std::uint32_t red = 0xff0000;
constexpr std::uint32_t green = 0xff00;
constexpr std::uint32_t blue = 0xff;

/// libxcb has no library for this extension, so a raw client makes its requests.
class DoubleBuffer : public testing::Test {
protected:
    DoubleBuffer()
    {
        buffering.set_up();
        opcode = buffering.opcode_of("DOUBLE-BUFFER");
        back = buffering.new_id();
        EXPECT_EQ(error_of(allocate, {u32(window), u32(back), u32(0)}), 0);
    }

    int error_of(Minor minor, std::initializer_list<Field> fields) const
    {
        client.sync();
        buffering.send(opcode, minor, fields);
        const auto answers = buffering.sync();
        return answers.empty() ? 0 : answers[0].error_code();
    }

    Message ask(Minor minor, std::initializer_list<Field> fields) const
    {
        client.sync();
        buffering.send(opcode, minor, fields);
        return buffering.receive();
    }

    int swap(int action) const { return error_of(swap_buffers, {u32(1), u32(window), u32(action)}); }

    void fill(xcb_drawable_t drawable, std::uint32_t color) const { client.fill(drawable, {0, 0, 99, 99}, color); }

    Server server;
    Client client{server};
    RawClient buffering{server.number()};
    int opcode = 0;
    xcb_window_t window = client.show_window({10, 10, 30, 30}, blue);
    xcb_drawable_t back = XCB_NONE;
};

TEST_F(DoubleBuffer, EachSwapActionLeavesItsOwnBackBuffer)
{
    for (const auto& [action, left] : {std::pair{background, blue}, {untouched, green}, {copied, red}}) {
        fill(window, green);
        fill(back, red);
        EXPECT_EQ(client.pixel(window, {5, 5}), green);
        EXPECT_EQ(error_of(begin_idiom, {}), 0);
        EXPECT_EQ(swap(action), 0);
        EXPECT_EQ(error_of(end_idiom, {}), 0);
        EXPECT_EQ(client.pixel(window, {5, 5}), red);
        EXPECT_EQ(client.pixel(back, {5, 5}), left);
    }
}

TEST_F(DoubleBuffer, ABadSwapChangesNothing)
{
    fill(back, red);
    EXPECT_EQ(swap(4), XCB_VALUE);
    EXPECT_EQ(error_of(swap_buffers, {u32(2), u32(window), u32(0), u32(window), u32(0)}), XCB_MATCH);
    EXPECT_EQ(error_of(swap_buffers, {u32(2), u32(window), u32(0), u32(client.root()), u32(0)}), XCB_MATCH);
    EXPECT_EQ(client.pixel(window, {5, 5}), blue);
}

TEST_F(DoubleBuffer, TheBackBufferIsClearedAndResizedWithTheWindow)
{
    fill(back, red);
    xcb_clear_area(client, false, window, 0, 0, 1, 1);
    EXPECT_THAT(client.pixels(back, {0, 0, 2, 1}), testing::ElementsAre(blue, red));
    const int gravity = XCB_GRAVITY_NORTH_EAST;
    const int width = 30;
    xcb_change_window_attributes(client, window, XCB_CW_BIT_GRAVITY, &gravity);
    xcb_configure_window(client, window, XCB_CONFIG_WINDOW_WIDTH, &width);
    EXPECT_EQ(REPLY(client, get_geometry, back)->width, width);
    EXPECT_THAT(client.pixels(back, {9, 1, 11, 2}), testing::ElementsAre(blue, red));
}

TEST_F(DoubleBuffer, NamesShareOneBufferAndGoWithTheWindow)
{
    const xcb_drawable_t second = buffering.new_id();
    fill(back, red);
    ASSERT_EQ(error_of(allocate, {u32(window), u32(second), u32(0)}), 0);
    ASSERT_EQ(error_of(deallocate, {u32(back)}), 0);
    EXPECT_EQ(client.pixel(second, {0, 0}), red);
    EXPECT_EQ(ask(attributes, {u32(second)}).number(8, 4), window);
    EXPECT_EQ(ERROR_OF(client, map_window, second), XCB_WINDOW);
    xcb_destroy_window(client, window);
    EXPECT_EQ(ask(attributes, {u32(second)}).number(8, 4), XCB_NONE);
    EXPECT_EQ(error_of(deallocate, {u32(second)}), REPLY(client, query_extension, 13, "DOUBLE-BUFFER")->first_error);
}

TEST_F(DoubleBuffer, TheRootVisualIsListed)
{
    EXPECT_EQ(ask(query_version, {u8(1), u8(0)}).number(8, 1), 1);
    const Message reply = ask(visual_info, {u32(0)});
    ASSERT_EQ(reply.number(8, 4), 1);
    EXPECT_EQ(reply.bytes.size(), 36 + 8 * reply.number(32, 4));
    EXPECT_EQ(reply.number(36, 4), client.screen().root_visual);
    EXPECT_EQ(reply.number(40, 1), 24);
}

} // namespace
} // namespace test::dbe
