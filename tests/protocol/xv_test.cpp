#include "tests/support/client.hpp"

#include <gmock/gmock.h>
#include <xcb/xv.h>

namespace test {
namespace {

class Video : public testing::Test {
protected:
    static constexpr std::uint32_t i420 = 0x30323449;
    static constexpr std::uint32_t yv12 = 0x32315659;
    static constexpr std::uint32_t nv12 = 0x3231564e;
    static constexpr std::uint32_t yuy2 = 0x32595559;

    Video()
    {
        xcb_create_gc(client, gc, window, 0, nullptr);
        const auto adaptors = REPLY(client, xv_query_adaptors, window);
        port = xcb_xv_query_adaptors_info_iterator(adaptors.get()).data->base_id;
    }

    /// A frame of 2x2, stretched over a square.
    int put(std::uint32_t format, const std::vector<std::uint8_t>& bytes, int side = 2) const
    {
        return ERROR_OF(client, xv_put_image, port, window, gc, format, 0, 0, 2, 2, 0, 0, side, side, 2, 2,
                        bytes.size(), bytes.data());
    }

    std::vector<std::uint32_t> top_row(int width) const
    {
        auto pixels = client.pixels(window, {0, 0, width, 1});
        for (std::uint32_t& pixel : pixels)
            pixel &= 0xffffff;
        return pixels;
    }

    Server server;
    Client client{server};
    xcb_window_t window = client.show_window({0, 0, 20, 20}, 0x123456);
    xcb_gcontext_t gc = client.new_id();
    xcb_xv_port_t port = XCB_NONE;
};

TEST_F(Video, EachFormatGivesTheSameRed)
{
    const std::pair<std::uint32_t, std::vector<std::uint8_t>> frames[] = {
        {i420, {81, 81, 0, 0, 81, 81, 0, 0, 90, 0, 0, 0, 240, 0, 0, 0}},
        {yv12, {81, 81, 0, 0, 81, 81, 0, 0, 240, 0, 0, 0, 90, 0, 0, 0}},
        {nv12, {81, 81, 0, 0, 81, 81, 0, 0, 90, 240, 0, 0}},
        {yuy2, {81, 90, 81, 240, 81, 90, 81, 240}},
    };
    for (const auto& [format, bytes] : frames) {
        EXPECT_EQ(REPLY(client, xv_query_image_attributes, port, format, 2, 2)->data_size, bytes.size());
        xcb_clear_area(client, false, window, 0, 0, 0, 0);
        EXPECT_EQ(put(format, bytes), 0);
        EXPECT_THAT(top_row(3), testing::ElementsAre(0xff0000, 0xff0000, 0x123456));
    }
}

TEST_F(Video, ScalingInterpolates)
{
    EXPECT_EQ(put(yuy2, {16, 128, 235, 128, 16, 128, 235, 128}, 4), 0);
    EXPECT_THAT(top_row(4), testing::ElementsAre(0, 0x404040, 0xbfbfbf, 0xffffff));
}

TEST_F(Video, TheAttributeChoosesHighDefinitionColours)
{
    EXPECT_EQ(ERROR_OF(client, xv_set_port_attribute, port, client.atom("XV_ITURBT_709"), 1), 0);
    EXPECT_EQ(put(yuy2, {32, 240, 32, 118, 32, 240, 32, 118}), 0);
    EXPECT_THAT(top_row(1), testing::ElementsAre(0x0100ff));
}

TEST_F(Video, BadFramesAndAnotherClientsGrabDrawNothing)
{
    EXPECT_EQ(put(i420, std::vector<std::uint8_t>(12)), XCB_LENGTH);
    EXPECT_EQ(put(0x41414141, std::vector<std::uint8_t>(64)), XCB_MATCH);
    const Client other{server};
    EXPECT_EQ(REPLY(other, xv_grab_port, port, XCB_CURRENT_TIME)->result, XCB_XV_GRAB_PORT_STATUS_SUCCESS);
    xcb_xv_select_video_notify(client, window, true);
    EXPECT_EQ(put(yuy2, std::vector<std::uint8_t>(8)), 0);
    EXPECT_EQ(client.events().at(0).as<xcb_xv_video_notify_event_t>().reason, XCB_XV_VIDEO_NOTIFY_REASON_BUSY);
    EXPECT_THAT(top_row(1), testing::ElementsAre(0x123456));
}

} // namespace
} // namespace test
