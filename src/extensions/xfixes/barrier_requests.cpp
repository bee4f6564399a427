#include "input/input.hpp"
#include "input/xi/xi.hpp"
#include "src/extensions/xfixes/barrier.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

struct Barriers {
    std::vector<os::Weak<Barrier>> all;
    os::Subscription motion;
};

void obstruct(Barriers& barriers, input::Device& slave, input::Position from, input::Position& to)
{
    std::erase(barriers.all, nullptr);
    if (barriers.all.empty() || !slave.master)
        return;
    Push push{slave, to.x - from.x, to.y - from.y};

    // The pointer slides along the first barrier that it meets, where one at right angles can stop it.
    std::array<const Barrier*, 2> hits{};
    for (const Barrier*& hit : hits) {
        double nearest = 2;
        for (const auto& barrier : barriers.all) {
            const auto share = barrier->line().impact(from, to);
            if (share && *share < nearest && barrier->holds_back(*slave.master, *from.screen)) {
                nearest = *share;
                hit = barrier.get();
            }
        }
        if (!hit)
            break;
        // Just short of the line, so that a second one through the same point is still ahead.
        const double share = std::max(nearest - 1e-9, 0.0);
        const input::Position meeting{from.screen, std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
        hit->line().stop(from, to);
        from = meeting;
    }

    push.end = constrain(slave, to);
    for (const auto& barrier : barriers.all)
        barrier->report(push, std::ranges::count(hits, barrier.get()) > 0);
}

BarrierLine line_of(const xf::CreatePointerBarrier& request)
{
    using namespace xf::barrier_directions;
    const bool is_vertical = request.x1 == request.x2;
    if (is_vertical == (request.y1 == request.y2))
        throw x::BadValue{};
    const auto [first, last] = is_vertical ? std::minmax(request.y1, request.y2) : std::minmax(request.x1, request.x2);
    return {is_vertical,
            is_vertical ? request.x1 : request.y1,
            first,
            last,
            (request.directions & (is_vertical ? positive_x : positive_y)) != 0,
            (request.directions & (is_vertical ? negative_x : negative_y)) != 0};
}

input::Device& find_master(const input::Input& input, int id)
{
    input::Device& device = input::xi::find_device(input, id);
    if (!device.is_master())
        throw x::xinput::BadDevice{id};
    return device;
}

void create_barrier(Context& context, Client& client, const xf::CreatePointerBarrier& request)
{
    const auto id = client.unused_id(request.barrier);
    auto& window = client.find<Window>(request.window, Access::manage);
    const BarrierLine line = line_of(request);
    std::vector<os::Weak<input::Device>> devices;
    bool is_for_all = false;
    for (const std::uint16_t device : request.devices) {
        if (device == x::xinput::device::all || device == x::xinput::device::all_master)
            is_for_all = true;
        else
            devices.emplace_back(&find_master(context.input, device));
    }
    if (is_for_all)
        devices.clear();
    auto& all = context.attachments.get<Barriers>().all;
    std::erase(all, nullptr);
    all.emplace_back(&client.create<Barrier>(id, client, window, line, std::move(devices)));
}

void delete_barrier(Client& client, const xf::DeletePointerBarrier& request)
{
    if (!client.owner().in_range(client.find<Barrier>(request.barrier, Access::destroy).id()))
        throw x::BadAccess{};
    client.destroy<Barrier>(request.barrier);
}

void release_pointer(input::Input& input, Client& client, const x::xinput::XIBarrierReleasePointer& request)
{
    for (const x::xinput::BarrierReleasePointerInfo entry : request.barriers) {
        const input::Device& pointer = find_master(input, entry.deviceid);
        if (pointer.is_keyboard())
            throw x::xinput::BadDevice{pointer.id};
        auto& barrier = client.find<Barrier>(entry.barrier, Access::manage);
        if (!client.owner().in_range(barrier.id()))
            throw x::BadAccess{};
        barrier.release(pointer, entry.eventid);
    }
}

} // namespace

void add_barrier_requests(Context& context)
{
    auto& barriers = context.attachments.get<Barriers>();
    barriers.motion = context.input.signals.relative_motion.subscribe(std::bind_front(obstruct, std::ref(barriers)));
    dix::RequestTable& table = context.server.requests;
    table.on(context, create_barrier);
    table.on(delete_barrier);
    table.on(context.input, release_pointer);
}

} // namespace extensions::xfixes
