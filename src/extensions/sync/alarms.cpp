#include "dix/time.hpp"
#include "dix/window/event_selections.hpp"
#include "os/int128.hpp"
#include "src/extensions/quota.hpp"
#include "src/extensions/sync/requests.hpp"

namespace extensions::sync {
namespace {

using dix::Access;
using dix::Client;

constexpr dix::EventSelections::Mask alarm_notify = 1;

struct AlarmSettings {
    Counter* counter = nullptr;
    xs::VALUETYPE value_type = xs::VALUETYPE::absolute;
    std::int64_t wait_value = 0;
    Test test;
    std::int64_t delta = 1;
};

/// The test value after adding `delta` until the trigger is false. Empty if that cannot be done.
std::optional<std::int64_t> advanced(const Test& test, std::int64_t delta, std::int64_t count)
{
    std::uint64_t steps = 1;
    if (test.is_comparison()) {
        if (delta == 0)
            return std::nullopt;
        // Unsigned, because the distance between two values may take all 64 bits.
        const auto distance = [](std::uint64_t from, std::uint64_t to) { return to - from; };
        const std::uint64_t passed = delta > 0 ? distance(test.value, count) / distance(0, delta)
                                               : distance(count, test.value) / distance(delta, 0);
        if (__builtin_add_overflow(passed, 1, &steps))
            return std::nullopt;
    }
    const os::Int128 value = os::Int128{delta} * steps + test.value;
    return value < INT64_MIN || value > INT64_MAX ? std::nullopt : std::optional{static_cast<std::int64_t>(value)};
}

class Alarm : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xs::BadAlarm::number};

    Alarm(x::Id id, Client& client)
        : Resource{type, id}, quota_{client, "alarms"}, trigger_{[this](const Counter* destroyed) { fire(destroyed); }}
    {}

    xs::ALARMSTATE state() const { return state_; }
    AlarmSettings settings() const { return {trigger_.counter(), value_type_, wait_value_, trigger_.test(), delta_}; }

    void configure(const AlarmSettings& settings)
    {
        value_type_ = settings.value_type;
        wait_value_ = settings.wait_value;
        delta_ = settings.delta;
        trigger_.watch(settings.counter, settings.test);
        state_ = settings.counter ? xs::ALARMSTATE::active : xs::ALARMSTATE::inactive;
    }

    /// Does what is due if the trigger is true as it stands.
    void check()
    {
        if (!trigger_.counter())
            notify(trigger_.test().value);
        else if (trigger_.holds())
            fire(nullptr);
    }

    void retire() override
    {
        state_ = xs::ALARMSTATE::destroyed;
        notify(trigger_.test().value);
    }

    dix::EventSelections selections;

private:
    void fire(const Counter* destroyed)
    {
        if (state_ != xs::ALARMSTATE::active && !destroyed)
            return;
        const Test test = trigger_.test();
        const auto next = destroyed ? std::nullopt : advanced(test, delta_, trigger_.counter()->value());
        if (next)
            trigger_.watch(trigger_.counter(), {test.type, *next});
        else
            state_ = xs::ALARMSTATE::inactive;
        notify(test.value);
    }

    void notify(std::int64_t alarm_value) const
    {
        const Counter* counter = trigger_.counter();
        selections.deliver(alarm_notify,
                           xs::AlarmNotifyEvent{.kind = 1,
                                                .alarm = id(),
                                                .counter_value = halves_of(counter ? counter->value() : 0),
                                                .alarm_value = halves_of(alarm_value),
                                                .timestamp = dix::Time::now().timestamp(),
                                                .state = state_});
    }

    /// Those on a clock can all fire in every millisecond.
    Quota<Alarm, 16384> quota_;
    Trigger trigger_;
    xs::VALUETYPE value_type_ = xs::VALUETYPE::absolute;
    std::int64_t wait_value_ = 0;
    std::int64_t delta_ = 1;
    xs::ALARMSTATE state_ = xs::ALARMSTATE::inactive;
};

/// Checks a value list, and applies it to a copy of the settings.
AlarmSettings amended(Client& client, AlarmSettings settings, const auto& list)
{
    if (list.events.value_or(0) > 1)
        throw x::BadValue{*list.events};
    settings.value_type = list.value_type.value_or(settings.value_type);
    settings.test.type = list.test_type.value_or(settings.test.type);
    if (list.value)
        settings.wait_value = number_of(*list.value);
    if (list.delta)
        settings.delta = number_of(*list.delta);
    if (settings.test.is_positive() ? settings.delta < 0 : settings.delta > 0)
        throw x::BadMatch{};
    settings.counter = find_counter_to_test(client, list.counter.value_or(id_of(settings.counter)));
    if (list.value || list.value_type)
        settings.test.value = test_value_for(settings.counter, settings.value_type, settings.wait_value);
    return settings;
}

void create_alarm(Client& client, const xs::CreateAlarm& request)
{
    const auto id = client.unused_id(request.id);
    const AlarmSettings settings = amended(client, {}, request.value_list);
    auto& alarm = client.create<Alarm>(id, client);
    alarm.selections.select(client, request.value_list.events.value_or(alarm_notify));
    alarm.configure(settings);
    if (settings.counter)
        alarm.check();
}

/// With its counter up to date, which may move its test value on.
Alarm& find_alarm(Client& client, x::Id id, Access access)
{
    auto& alarm = client.find<Alarm>(id, access);
    if (Counter* counter = alarm.settings().counter)
        counter->refresh();
    return alarm;
}

void change_alarm(Client& client, const xs::ChangeAlarm& request)
{
    Alarm& alarm = find_alarm(client, request.id, Access::manage);
    alarm.configure(amended(client, alarm.settings(), request.value_list));
    if (request.value_list.events)
        alarm.selections.select(client, *request.value_list.events);
    alarm.check();
}

xs::QueryAlarmReply query_alarm(Client& client, const xs::QueryAlarm& request)
{
    const Alarm& alarm = find_alarm(client, request.alarm, Access::inspect);
    const AlarmSettings settings = alarm.settings();
    return {.trigger = {id_of(settings.counter), xs::VALUETYPE::absolute, halves_of(settings.test.value),
                        settings.test.type},
            .delta = halves_of(settings.delta),
            .events = alarm.selections.of(client) != 0,
            .state = alarm.state()};
}

void destroy_alarm(Client& client, const xs::DestroyAlarm& request)
{
    client.destroy<Alarm>(request.alarm);
}

} // namespace

void add_alarm_requests(dix::RequestTable& table)
{
    table.on(create_alarm);
    table.on(change_alarm);
    table.on(query_alarm);
    table.on(destroy_alarm);
}

} // namespace extensions::sync
