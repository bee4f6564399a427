#include "tests/differential/rig.hpp"

#include <gtest/gtest.h>
#include <xcb/sync.h>

namespace test::sync {
namespace {

constexpr int slots = 3;
constexpr std::uint32_t first_counter = id_of(0, 0);
constexpr std::uint32_t first_alarm = id_of(0, 10);
constexpr std::uint32_t first_fence = id_of(0, 20);

xcb_sync_int64_t halves(int number)
{
    return {number < 0 ? -1 : 0, static_cast<std::uint32_t>(number)};
}

// A step's arguments are numbers and lists, so these take a value as one number.
xcb_void_cookie_t xcb_create_counter(xcb_connection_t* connection, std::uint32_t id, int value)
{
    return xcb_sync_create_counter(connection, id, halves(value));
}
xcb_void_cookie_t xcb_set_counter(xcb_connection_t* connection, std::uint32_t id, int value)
{
    return xcb_sync_set_counter(connection, id, halves(value));
}
xcb_void_cookie_t xcb_change_counter(xcb_connection_t* connection, std::uint32_t id, int amount)
{
    return xcb_sync_change_counter(connection, id, halves(amount));
}
/// The ID stays good, because the protocol leaves open how much a ChangeAlarm that fails has changed.
xcb_void_cookie_t xcb_replace_counter(xcb_connection_t* connection, std::uint32_t id)
{
    xcb_sync_destroy_counter(connection, id);
    return xcb_create_counter(connection, id, 0);
}

void append(Values& values, int number)
{
    values.insert(values.end(), {static_cast<std::uint32_t>(halves(number).hi), halves(number).lo});
}

Steps with_counters(Random& random, auto own_step)
{
    Steps steps;
    for (int index = 0; index < slots; ++index)
        steps.push_back(STEP(0, create_counter, first_counter + index, random.between(-5, 5)));
    for (int i = 0; i < 50; ++i) {
        const std::uint32_t counter = first_counter + random.between(0, slots - 1);
        const int client = random.between(0, 1);
        steps.push_back(random.pick({
            STEP(client, set_counter, counter, random.between(-20, 20)),
            STEP(client, change_counter, counter, random.between(-9, 9)),
            STEP(client, sync_query_counter, counter),
            own_step(client, counter),
            own_step(client, counter),
            own_step(client, counter),
        }));
    }
    return steps;
}

TEST(Sync, AlarmsFollowTheirCounters)
{
    Rig{}.expect_same([](Random& random) {
        return with_counters(random, [&](int client, std::uint32_t counter) {
            const std::uint32_t alarm = first_alarm + random.between(0, slots - 1);
            const std::uint32_t test = random.between(0, 3);
            const bool rising = test % 2 == 0;
            Values values{counter, random.one_in(3)};
            append(values, random.between(-15, 15));
            values.push_back(test);
            append(values, random.between(0, 4) * (rising ? 1 : -1));
            values.push_back(!random.one_in(4));
            if (random.one_in(25))
                return STEP(0, replace_counter, counter);
            if (random.one_in(10))
                return STEP(0, sync_create_alarm, alarm, 0, Values{});
            if (random.one_in(12))
                return STEP(client, sync_destroy_alarm, alarm);
            return random.pick({STEP(0, sync_create_alarm, alarm, 0x3f, values),
                                STEP(client, sync_change_alarm, alarm, 0x3f, values),
                                STEP(client, sync_change_alarm, alarm, XCB_SYNC_CA_EVENTS, Values{random.one_in(2)}),
                                STEP(0, sync_query_alarm, alarm)});
        });
    });
}

TEST(Sync, AwaitReportsWhatIsPastItsThreshold)
{
    Rig{}.expect_same(
        [](Random& random) {
            return with_counters(random, [&](int client, std::uint32_t counter) {
                const int count = random.between(1, 4);
                const int true_one = random.between(0, count - 1);
                Values conditions;
                for (int index = 0; index < count; ++index) {
                    const bool must_hold = index == true_one;
                    conditions.push_back(must_hold ? counter : first_counter + random.between(0, slots - 1));
                    conditions.push_back(must_hold || random.one_in(2));
                    append(conditions, random.between(-9, must_hold ? 0 : 9));
                    conditions.push_back(must_hold ? int{XCB_SYNC_TESTTYPE_POSITIVE_COMPARISON} : random.between(0, 3));
                    append(conditions, random.between(-6, 6));
                }
                return STEP(client, sync_await, count, conditions);
            });
        },
        15);
}

TEST(Sync, FencesAreTriggeredAndReset)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps;
            for (int i = 0; i < 50; ++i) {
                const std::uint32_t fence = first_fence + random.between(0, 1);
                steps.push_back(random.pick({
                    STEP(0, sync_create_fence, the_root, fence, random.one_in(2)),
                    STEP(1, sync_trigger_fence, fence),
                    STEP(1, sync_reset_fence, fence),
                    STEP(0, sync_query_fence, fence),
                    STEP(0, sync_destroy_fence, fence),
                }));
            }
            return steps;
        },
        10);
}

} // namespace
} // namespace test::sync
