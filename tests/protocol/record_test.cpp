#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>
#include <xcb/record.h>

namespace test::record {
namespace {

enum Category { from_server, from_client, client_started, client_died, start_of_data, end_of_data };

class Recording : public testing::Test {
protected:
    int create(xcb_record_client_spec_t clients, const xcb_record_range_t& range, int header = 0) const
    {
        return ERROR_OF(control, record_create_context, context, header, 1, 1, &clients, &range);
    }
    void enable()
    {
        stream = xcb_record_enable_context(recorder, context);
        next(start_of_data);
    }
    /// The data of the next reply, which is left in `last`.
    Message next(Category category)
    {
        last.reset(xcb_record_enable_context_reply(recorder, stream, nullptr));
        if (!last)
            throw std::runtime_error{"the recording broke off"};
        EXPECT_EQ(last->category, category);
        return {{reinterpret_cast<const char*>(last.get() + 1), 4 * last->length}, std::endian::little};
    }
    bool is_enabled() const { return REPLY(control, record_get_context, context)->enabled; }

    Server server;
    Client control{server};
    Client recorder{server};
    xcb_record_context_t context = control.new_id();
    xcb_record_enable_context_cookie_t stream{};
    Owned<xcb_record_enable_context_reply_t> last;
};

TEST_F(Recording, HasInputThatNoClientSelected)
{
    ASSERT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {.device_events = {XCB_KEY_PRESS, XCB_MOTION_NOTIFY}}), 0);
    enable();
    control.key(50, true);
    control.move_pointer({12, 34});
    control.button(3, true);
    EXPECT_EQ(next(from_server).number(0, 2), XCB_KEY_PRESS | 50 << 8);
    const Message motion = next(from_server);
    EXPECT_EQ(motion.kind(), XCB_MOTION_NOTIFY);
    EXPECT_EQ(motion.number(20, 4), 12 | 34 << 16);
    EXPECT_EQ(motion.number(28, 2), XCB_MOD_MASK_SHIFT);
    EXPECT_EQ(next(from_server).number(0, 2), XCB_BUTTON_PRESS | 3 << 8);

    EXPECT_EQ(REPLY_ERROR_OF(control, record_enable_context, context), XCB_MATCH);
    ASSERT_EQ(ERROR_OF(control, record_disable_context, context), 0);
    next(end_of_data);
    EXPECT_TRUE(recorder.sync());
}

TEST_F(Recording, MarksAutoRepeatsWithTheSequenceNumberOne)
{
    ASSERT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {.device_events = {XCB_KEY_PRESS, XCB_KEY_RELEASE}}), 0);
    enable();
    control.key(38, true);
    EXPECT_EQ(next(from_server).number(0, 4), XCB_KEY_PRESS | 38 << 8);
    EXPECT_EQ(next(from_server).number(0, 4), XCB_KEY_PRESS | 38 << 8 | 1 << 16);
}

TEST_F(Recording, FollowsAClientOfTheOtherByteOrderFromStartToDeath)
{
    const xcb_record_range_t range{.core_requests = {XCB_MAP_WINDOW, XCB_GET_GEOMETRY},
                                   .core_replies = {XCB_GET_GEOMETRY, XCB_GET_GEOMETRY},
                                   .errors = {XCB_WINDOW, XCB_WINDOW},
                                   .client_started = true,
                                   .client_died = true};
    ASSERT_EQ(create(XCB_RECORD_CS_FUTURE_CLIENTS, range, XCB_RECORD_H_TYPE_FROM_CLIENT_SEQUENCE), 0);
    enable();
    control.show_window({0, 0, 1, 1});
    {
        RawClient subject{server.number(), std::endian::big};
        subject.set_up();
        EXPECT_EQ(next(client_started).kind(), 1);
        EXPECT_TRUE(last->client_swapped);

        const std::string request = subject.request(XCB_GET_GEOMETRY, 0, {u32(subject.root())});
        subject.send(request);
        EXPECT_EQ(next(from_client).bytes, std::string("\1\0\0\0", 4) + request);
        EXPECT_EQ(next(from_server).bytes, subject.receive().bytes);
        subject.send(XCB_MAP_WINDOW, 0, {u32(0)});
        next(from_client);
        EXPECT_EQ(next(from_server).bytes, subject.receive().bytes);
        subject.sync();
    }
    EXPECT_EQ(next(client_died).number(0, 4), 3);
    ASSERT_EQ(ERROR_OF(control, record_free_context, context), 0);
    next(end_of_data);
}

TEST_F(Recording, HasTheEventsOfRegisteredClientsOnly)
{
    const xcb_window_t window = control.create_window({0, 0, 1, 1}, 0, XCB_EVENT_MASK_STRUCTURE_NOTIFY);
    ASSERT_EQ(create(window, {.delivered_events = {XCB_UNMAP_NOTIFY, XCB_MAP_NOTIFY}}), 0);
    EXPECT_EQ(REPLY(control, record_get_context, context)->num_intercepted_clients, 1);
    enable();
    xcb_map_window(control, window);
    xcb_record_unregister_clients(control, context, 1, &window);
    xcb_unmap_window(control, window);
    ASSERT_EQ(ERROR_OF(control, record_disable_context, context), 0);
    EXPECT_EQ(next(from_server).kind(), XCB_MAP_NOTIFY);
    EXPECT_EQ(last->xid_base, xcb_get_setup(control)->resource_id_base);
    next(end_of_data);
}

TEST_F(Recording, EndsWhenTheRecorderHangsUp)
{
    ASSERT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {}), 0);
    {
        const Client brief{server};
        xcb_record_enable_context(brief, context);
        xcb_flush(brief);
        ASSERT_TRUE(eventually([&] { return is_enabled(); }));
    }
    EXPECT_TRUE(eventually([&] { return !is_enabled(); }));
}

TEST_F(Recording, RefusesBadRangesAndClients)
{
    EXPECT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {.core_requests = {9, 8}}), XCB_VALUE);
    EXPECT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {.ext_requests = {{1, 200}, {}}}), XCB_VALUE);
    EXPECT_EQ(create(XCB_RECORD_CS_ALL_CLIENTS, {}, 8), XCB_VALUE);
    EXPECT_EQ(create(control.root(), {}), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(control, record_free_context, context),
              xcb_get_extension_data(control, &xcb_record_id)->first_error);
}

} // namespace
} // namespace test::record
