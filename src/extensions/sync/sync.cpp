#include "dix/drawable/drawable.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/sync/fence.hpp"
#include "src/extensions/sync/requests.hpp"

namespace extensions::sync {
namespace {

using dix::Access;
using dix::Client;

Counter& find_counter_to_change(Client& client, x::Id id, Access access)
{
    auto& counter = client.find<Counter>(id, access);
    if (counter.is_system_counter())
        throw x::BadAccess{id};
    return counter;
}

/// The client that made a resource, or for None the one that asks.
Client& client_for(Client& client, x::Id id)
{
    if (id == x::none)
        return client;
    const dix::ResourceTable& resources = client.server().resources;
    if (!resources.find(id) || !resources.owner_of(id)->client)
        throw x::BadValue{id};
    return *resources.owner_of(id)->client;
}

xs::InitializeReply initialize(Client&, const xs::Initialize&)
{
    return {3, 1};
}

void create_counter(Client& client, const xs::CreateCounter& request)
{
    client.create<Counter>(client.unused_id(request.id), number_of(request.initial_value));
}

void destroy_counter(Client& client, const xs::DestroyCounter& request)
{
    client.server().resources.free(find_counter_to_change(client, request.counter, Access::destroy).id());
}

xs::QueryCounterReply query_counter(Client& client, const xs::QueryCounter& request)
{
    auto& counter = client.find<Counter>(request.counter, Access::read);
    counter.refresh();
    return {halves_of(counter.value())};
}

void set_counter(Client& client, const xs::SetCounter& request)
{
    find_counter_to_change(client, request.counter, Access::write).set(number_of(request.value));
}

void change_counter(Client& client, const xs::ChangeCounter& request)
{
    Counter& counter = find_counter_to_change(client, request.counter, Access::write);
    counter.set(checked_sum(counter.value(), number_of(request.amount)));
}

void set_priority(Client& client, const xs::SetPriority& request)
{
    client_for(client, request.id).priority = request.priority;
}

xs::GetPriorityReply get_priority(Client& client, const xs::GetPriority& request)
{
    return {client_for(client, request.id).priority};
}

void create_fence(Client& client, const xs::CreateFence& request)
{
    client.find<dix::Drawable>(request.drawable, Access::inspect);
    client.create<Fence>(client.unused_id(request.fence), request.initially_triggered);
}

void trigger_fence(Client& client, const xs::TriggerFence& request)
{
    auto& fence = client.find<Fence>(request.fence, Access::write);
    if (fence.shared_file())
        client.server().flush_drawing();
    fence.trigger();
}

void reset_fence(Client& client, const xs::ResetFence& request)
{
    auto& fence = client.find<Fence>(request.fence, Access::write);
    if (!fence.is_triggered())
        throw x::BadMatch{};
    fence.reset();
}

void destroy_fence(Client& client, const xs::DestroyFence& request)
{
    client.destroy<Fence>(request.fence);
}

xs::QueryFenceReply query_fence(Client& client, const xs::QueryFence& request)
{
    return {client.find<Fence>(request.fence, Access::read).is_triggered()};
}

} // namespace

Counter* find_counter_to_test(Client& client, x::Id id)
{
    auto* counter = client.find_unless_none<Counter>(id, Access::read);
    if (counter)
        counter->refresh();
    return counter;
}

} // namespace extensions::sync

namespace extensions {

void install_sync(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(sync::initialize);
    table.on(sync::create_counter);
    table.on(sync::destroy_counter);
    table.on(sync::query_counter);
    table.on(sync::set_counter);
    table.on(sync::change_counter);
    table.on(sync::set_priority);
    table.on(sync::get_priority);
    table.on(sync::create_fence);
    table.on(sync::trigger_fence);
    table.on(sync::reset_fence);
    table.on(sync::destroy_fence);
    table.on(sync::query_fence);
    sync::add_system_counters(context);
    sync::add_alarm_requests(table);
    sync::add_await_requests(table);
}

} // namespace extensions
