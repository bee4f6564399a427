#include "dix/time.hpp"
#include "src/extensions/sync/fence.hpp"
#include "src/extensions/sync/requests.hpp"

#include <list>
#include <set>

namespace extensions::sync {
namespace {

using dix::Access;
using dix::Client;

struct Condition {
    Condition(Trigger::Callback callback, std::int64_t threshold)
        : trigger{std::move(callback)}, event_threshold{threshold}
    {}

    bool is_past_threshold() const
    {
        std::int64_t difference = 0;
        if (__builtin_sub_overflow(trigger.counter()->value(), trigger.test().value, &difference))
            return false;
        return trigger.test().is_positive() ? difference >= event_threshold : difference <= event_threshold;
    }

    Trigger trigger;
    std::int64_t event_threshold;
};

/// What a suspended client waits for, as an attachment of it.
struct Waiting {
    std::list<Condition> conditions;
    std::vector<os::Subscription> fences;
};

void stop_waiting(Client& client, const Counter* destroyed)
{
    const Waiting waiting = std::exchange(client.attachments.get<Waiting>(), {});
    std::vector<xs::CounterNotifyEvent> events;
    for (const Condition& condition : waiting.conditions) {
        const Counter* counter = condition.trigger.counter();
        if (counter && (counter == destroyed || condition.is_past_threshold()))
            events.push_back({.counter = counter->id(),
                              .wait_value = halves_of(condition.trigger.test().value),
                              .counter_value = halves_of(counter->value()),
                              .timestamp = dix::Time::now().timestamp(),
                              .destroyed = counter == destroyed});
    }
    for (std::size_t following = events.size(); xs::CounterNotifyEvent & event : events) {
        event.count = static_cast<int>(std::min<std::size_t>(--following, 0xffff));
        client.send(event);
    }
    client.resume();
}

void await(Client& client, const xs::Await& request)
{
    if (request.wait_list.empty())
        throw x::BadValue{0};
    // Every clock is read before any trigger is set, so that none fires while the list is incomplete.
    std::map<x::Id, Counter*> counters;
    for (const xs::Waitcondition& wanted : request.wait_list) {
        // The specification lets a condition on None hold, but X.Org refuses it.
        if (wanted.trigger.counter == x::none)
            throw xs::BadCounter{x::none};
        if (!counters.contains(wanted.trigger.counter))
            counters[wanted.trigger.counter] = find_counter_to_test(client, wanted.trigger.counter);
    }

    std::list<Condition> conditions;
    for (const auto& [wanted, threshold] : request.wait_list) {
        Counter* counter = counters[wanted.counter];
        const Test test{wanted.test_type, test_value_for(counter, wanted.wait_type, number_of(wanted.wait_value))};
        conditions
            .emplace_back([&client](const Counter* destroyed) { stop_waiting(client, destroyed); },
                          number_of(threshold))
            .trigger.watch(counter, test);
    }
    const bool satisfied = std::ranges::any_of(conditions, [](const Condition& each) { return each.trigger.holds(); });
    client.attachments.get<Waiting>().conditions = std::move(conditions);
    client.suspend();
    if (satisfied)
        stop_waiting(client, nullptr);
}

void await_fence(Client& client, const xs::AwaitFence& request)
{
    if (request.fence_list.empty())
        throw x::BadValue{0};
    std::set<Fence*> fences;
    for (const x::Id id : request.fence_list)
        fences.insert(&client.find<Fence>(id, Access::read));
    if (std::ranges::any_of(fences, &Fence::is_triggered))
        return;
    std::vector<os::Subscription> subscriptions;
    subscriptions.reserve(fences.size());
    for (Fence* fence : fences)
        subscriptions.push_back(fence->await([&client] { stop_waiting(client, nullptr); }));
    client.attachments.get<Waiting>().fences = std::move(subscriptions);
    client.suspend();
}

} // namespace

void add_await_requests(dix::RequestTable& table)
{
    table.on(await);
    table.on(await_fence);
}

} // namespace extensions::sync
