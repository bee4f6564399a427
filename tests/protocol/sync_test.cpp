#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>
#include <xcb/sync.h>

namespace test::sync {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr auto rises = XCB_SYNC_TESTTYPE_POSITIVE_TRANSITION;
constexpr auto falls = XCB_SYNC_TESTTYPE_NEGATIVE_TRANSITION;
constexpr auto at_least = XCB_SYNC_TESTTYPE_POSITIVE_COMPARISON;

xcb_sync_int64_t halves(std::int64_t number)
{
    return {static_cast<std::int32_t>(number >> 32), static_cast<std::uint32_t>(number)};
}

std::int64_t whole(xcb_sync_int64_t number)
{
    return std::int64_t{number.hi} << 32 | number.lo;
}

class Synchronization : public testing::Test {
protected:
    Synchronization() { EXPECT_EQ(ERROR_OF(client, sync_create_counter, counter, halves(0)), 0); }

    xcb_sync_counter_t system_counter(const std::string& name) const
    {
        const auto reply = REPLY(client, sync_list_system_counters);
        // libxcb's accessors look for the name two bytes too late.
        const std::string_view bytes{reinterpret_cast<const char*>(reply.get() + 1), 4 * reply->length};
        xcb_sync_counter_t id = 0;
        std::memcpy(&id, &bytes.at(bytes.find(std::string{static_cast<char>(name.size()), 0} + name) - 12), sizeof id);
        return id;
    }
    std::int64_t value_of(xcb_sync_counter_t id) const
    {
        return whole(REPLY(client, sync_query_counter, id)->counter_value);
    }
    xcb_sync_alarm_t alarm_on(xcb_sync_counter_t id, std::uint32_t test, std::int64_t value, std::int64_t delta) const
    {
        const xcb_sync_alarm_t alarm = client.new_id();
        const xcb_sync_create_alarm_value_list_t list{id, 0, halves(value), test, halves(delta), true};
        EXPECT_EQ(ERROR_OF(client, sync_create_alarm_aux, alarm, 0x3f, &list), 0);
        return alarm;
    }
    xcb_sync_alarm_notify_event_t next_alarm() const
    {
        return client.wait_for_event(first_event + XCB_SYNC_ALARM_NOTIFY).as<xcb_sync_alarm_notify_event_t>();
    }

    /// Has `waiter` make a window before `wait`, and map it afterwards. Returns when the server has got to the wait.
    xcb_window_t map_after(const Client& waiter, auto wait) const
    {
        const xcb_window_t window = waiter.new_id();
        xcb_get_extension_data(waiter, &xcb_sync_id);
        xcb_create_window(waiter, 0, window, waiter.root(), 0, 0, 1, 1, 0, 0, 0, 0, nullptr);
        wait();
        xcb_map_window(waiter, window);
        xcb_flush(waiter);
        EXPECT_TRUE(eventually([&] { return client.exists(window); }));
        return window;
    }
    bool is_mapped(xcb_window_t window) const { return REPLY(client, get_window_attributes, window)->map_state != 0; }

    Server server;
    Client client{server};
    int first_event = xcb_get_extension_data(client, &xcb_sync_id)->first_event;
    xcb_sync_counter_t counter = client.new_id();
};

TEST_F(Synchronization, AwaitHoldsAClientUntilACounterGetsThere)
{
    const Client waiter{server};
    const xcb_sync_waitcondition_t condition{{counter, XCB_SYNC_VALUETYPE_RELATIVE, halves(5), at_least}, halves(0)};
    const xcb_window_t window = map_after(waiter, [&] { xcb_sync_await(waiter, 1, &condition); });
    xcb_sync_set_counter(client, counter, halves(4));
    client.sync();
    EXPECT_FALSE(is_mapped(window));
    xcb_sync_change_counter(client, counter, halves(3));
    client.sync();
    const auto event = waiter.wait_for_event(first_event).as<xcb_sync_counter_notify_event_t>();
    EXPECT_THAT((std::array{whole(event.wait_value), whole(event.counter_value)}), ElementsAre(5, 7));
    waiter.sync();
    EXPECT_TRUE(is_mapped(window));
}

TEST_F(Synchronization, DestroyingACounterReleasesItsWaitersAndStopsItsAlarms)
{
    const Client waiter{server};
    const xcb_sync_waitcondition_t condition{{counter, XCB_SYNC_VALUETYPE_ABSOLUTE, halves(5), rises}, halves(0)};
    const std::array twice{condition, condition};
    map_after(waiter, [&] { xcb_sync_await(waiter, twice.size(), twice.data()); });
    const xcb_sync_alarm_t alarm = alarm_on(counter, at_least, 9, 1);
    xcb_sync_destroy_counter(client, counter);
    EXPECT_EQ(next_alarm().state, XCB_SYNC_ALARMSTATE_INACTIVE);
    EXPECT_EQ(REPLY(client, sync_query_alarm, alarm)->trigger.counter, XCB_NONE);
    for (const int following : {1, 0}) {
        const auto event = waiter.wait_for_event(first_event).as<xcb_sync_counter_notify_event_t>();
        EXPECT_TRUE(event.destroyed);
        EXPECT_EQ(event.count, following);
    }
}

TEST_F(Synchronization, FencesHoldAClientUntilOneIsTriggeredOrDestroyed)
{
    for (const auto release : {xcb_sync_trigger_fence, xcb_sync_destroy_fence}) {
        const std::array fences{client.new_id(), client.new_id()};
        for (const xcb_sync_fence_t fence : fences)
            ASSERT_EQ(ERROR_OF(client, sync_create_fence, client.root(), fence, false), 0);
        const Client waiter{server};
        const xcb_window_t window = map_after(waiter, [&] { xcb_sync_await_fence(waiter, 2, fences.data()); });
        EXPECT_FALSE(is_mapped(window));
        release(client, fences[1]);
        EXPECT_TRUE(eventually([&] { return is_mapped(window); }));
    }
}

TEST_F(Synchronization, AWaitingClientThatHangsUpIsClosed)
{
    std::optional<Client> waiter{server};
    const xcb_sync_waitcondition_t condition{{counter, XCB_SYNC_VALUETYPE_ABSOLUTE, halves(5), rises}, halves(0)};
    const xcb_window_t window = map_after(*waiter, [&] { xcb_sync_await(*waiter, 1, &condition); });
    waiter.reset();
    EXPECT_TRUE(eventually([&] { return !client.exists(window); }));
    EXPECT_EQ(ERROR_OF(client, sync_set_counter, counter, halves(5)), 0);
}

TEST_F(Synchronization, AnAlarmCatchesUpInOneStepAndStopsAtTheEndOfTheRange)
{
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    const xcb_sync_alarm_t alarm = alarm_on(counter, at_least, 1, 1);
    xcb_sync_set_counter(client, counter, halves(most - 1));
    EXPECT_EQ(next_alarm().state, XCB_SYNC_ALARMSTATE_ACTIVE);
    EXPECT_EQ(whole(REPLY(client, sync_query_alarm, alarm)->trigger.wait_value), most);
    xcb_sync_change_counter(client, counter, halves(1));
    EXPECT_EQ(next_alarm().state, XCB_SYNC_ALARMSTATE_INACTIVE);
    EXPECT_EQ(ERROR_OF(client, sync_change_counter, counter, halves(1)), XCB_VALUE);
    xcb_sync_set_counter(client, counter, halves(most));
    EXPECT_THAT(client.events(), IsEmpty());
}

TEST_F(Synchronization, ServerTimeRunsByItself)
{
    const xcb_sync_counter_t time = system_counter("SERVERTIME");
    const std::int64_t start = value_of(time);
    const xcb_sync_waitcondition_t condition{{time, XCB_SYNC_VALUETYPE_RELATIVE, halves(30), at_least}, halves(0)};
    xcb_sync_await(client, 1, &condition);
    EXPECT_GE(value_of(time), start + 30);
    alarm_on(time, at_least, std::numeric_limits<std::int64_t>::max(), 1);
    EXPECT_EQ(ERROR_OF(client, sync_set_counter, time, halves(0)), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, sync_destroy_counter, time), XCB_ACCESS);
}

TEST_F(Synchronization, IdleTimeRisesAndFallsWithInput)
{
    const xcb_sync_counter_t idle = system_counter("IDLETIME");
    const xcb_sync_alarm_t back = alarm_on(idle, falls, 10, 0);
    const xcb_sync_alarm_t away = alarm_on(idle, rises, 40, 0);
    ASSERT_TRUE(eventually([&] { return value_of(idle) > 40; }));
    client.events();
    for (int x = 1; x <= 2; ++x) {
        client.move_pointer({x, 0});
        EXPECT_EQ(next_alarm().alarm, back);
        const auto event = next_alarm();
        EXPECT_EQ(event.alarm, away);
        EXPECT_GE(whole(event.counter_value), 40);
    }
}

TEST_F(Synchronization, EachDeviceHasAnIdleTimeOfItsOwn)
{
    // The core pointer is device 2, the core keyboard 3, and XTEST's keyboard 5.
    const xcb_sync_counter_t pointer = system_counter("DEVICEIDLETIME 2");
    const auto falling = [&](const std::string& name) {
        const xcb_sync_counter_t id = system_counter(name);
        EXPECT_TRUE(eventually([&] { return value_of(id) > 10; }));
        return alarm_on(id, falls, 10, 0);
    };
    falling("DEVICEIDLETIME 2");
    const xcb_sync_alarm_t master = falling("DEVICEIDLETIME 3");
    const xcb_sync_alarm_t slave = falling("DEVICEIDLETIME 5");
    const std::int64_t before = value_of(pointer);
    client.key(50, true);
    EXPECT_EQ(next_alarm().alarm, slave);
    EXPECT_EQ(next_alarm().alarm, master);
    EXPECT_THAT(client.events(), IsEmpty());
    EXPECT_GE(value_of(pointer), before);
}

TEST_F(Synchronization, APriorityBelongsToTheClientOfAResource)
{
    const Client other{server};
    EXPECT_EQ(ERROR_OF(other, sync_set_priority, counter, -7), 0);
    EXPECT_EQ(REPLY(client, sync_get_priority, XCB_NONE)->priority, -7);
    EXPECT_EQ(REPLY(other, sync_get_priority, XCB_NONE)->priority, 0);
    EXPECT_EQ(ERROR_OF(other, sync_set_priority, other.new_id(), 1), XCB_VALUE);
}

} // namespace
} // namespace test::sync
