#include "tests/support/client.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

using testing::ElementsAre;

TEST(Screens, EachHasItsOwnSizeDepthAndPointerEvents)
{
    const Server server{{"-screen", "1", "300x200x8", "-screen", "2", "100x50x30"}};
    const Client client{server};
    ASSERT_EQ(xcb_get_setup(client)->roots_len, 3);
    const xcb_screen_t& second = client.screen(1);
    EXPECT_THAT((std::vector<int>{second.width_in_pixels, second.root_depth, client.screen(2).root_depth}),
                ElementsAre(300, 8, 30));

    client.select(client.root(), XCB_EVENT_MASK_LEAVE_WINDOW);
    client.select(second.root, XCB_EVENT_MASK_ENTER_WINDOW);
    xcb_warp_pointer(client, XCB_NONE, second.root, 0, 0, 0, 0, 1000, 20);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_LEAVE_NOTIFY, XCB_ENTER_NOTIFY));
    const auto pointer = REPLY(client, query_pointer, client.root());
    EXPECT_FALSE(pointer->same_screen);
    EXPECT_EQ(pointer->root, second.root);
    EXPECT_EQ(pointer->root_x, 299);
    EXPECT_EQ(ERROR_OF(client, reparent_window, client.create_window({0, 0, 5, 5}), second.root, 0, 0), XCB_MATCH);
}

} // namespace
} // namespace test
