#include "input/input.hpp"
#include "src/extensions/sync/clock_counter.hpp"
#include "src/extensions/sync/requests.hpp"

#include <fmt/core.h>

namespace extensions::sync {
namespace {

/// The server's clocks: SERVERTIME, IDLETIME, and a DEVICEIDLETIME for each input device.
class SystemCounters : os::Pinned {
public:
    explicit SystemCounters(input::Input& input) : server_{input.server}
    {
        add(server_.resources.next_server_id(), "SERVERTIME", [] { return os::Clock::now().time_since_epoch(); });
        auto& idle =
            add(server_.resources.next_server_id(), "IDLETIME", [&saver = server_.saver] { return saver.idle_time(); });
        for (const auto& device : input.devices())
            add_device(device->id);
        subscriptions_ = {
            server_.saver.idleness_ended.subscribe([&idle](auto reached) { idle.restart(reached); }),
            input.signals.device_changed.subscribe(std::bind_front(&SystemCounters::follow_device, this)),
            input.signals.raw_input.subscribe([this, &input](const input::Event& event, auto&&) {
                if (const input::Device* slave = input.find_device(event.source_id))
                    note_input(*slave);
            }),
        };
    }

    xs::ListSystemCountersReply list(dix::Client&, const xs::ListSystemCounters&) { return {listed_}; }

private:
    struct DeviceClock {
        /// It is kept for the next device with the same number, because the server's IDs are not recycled.
        x::Id id = x::none;
        ClockCounter* counter = nullptr;
        /// Shared with the counter, which outlives this object at a reset.
        std::shared_ptr<os::Clock::time_point> last_input;
    };

    ClockCounter& add(x::Id id, std::string name, ClockCounter::Reading read)
    {
        // It is looked up as a Counter, whose type it keeps.
        auto& counter = server_.resources.create<ClockCounter>(id, server_.loop, std::move(read));
        // The resolution and the order are those that X.Org reports.
        listed_.insert(listed_.begin(), {id, halves_of(4), std::move(name)});
        return counter;
    }

    void add_device(int number)
    {
        DeviceClock& clock = devices_[number];
        if (clock.id == x::none)
            clock.id = server_.resources.next_server_id();
        clock.last_input = std::make_shared<os::Clock::time_point>(os::Clock::now());
        clock.counter = &add(clock.id, fmt::format("DEVICEIDLETIME {}", number),
                             [last = clock.last_input] { return os::Clock::now() - *last; });
    }

    void follow_device(const input::Device& device, input::DeviceChange change)
    {
        if (change == input::DeviceChange::added) {
            add_device(device.id);
        } else if (change == input::DeviceChange::removed) {
            DeviceClock& clock = devices_[device.id];
            clock.counter = nullptr;
            std::erase_if(listed_, [&](const xs::Systemcounter& each) { return each.counter == clock.id; });
            server_.resources.free(clock.id);
        }
    }

    void note_input(const input::Device& device)
    {
        if (const DeviceClock& clock = devices_[device.id]; clock.counter) {
            const auto now = os::Clock::now();
            clock.counter->restart(now - std::exchange(*clock.last_input, now));
        }
        if (device.master)
            note_input(*device.master);
    }

    dix::Server& server_;
    std::vector<xs::Systemcounter> listed_;
    std::map<int, DeviceClock> devices_;
    std::array<os::Subscription, 3> subscriptions_;
};

} // namespace

void add_system_counters(Context& context)
{
    context.server.requests.on(context.attachments.get<std::optional<SystemCounters>>().emplace(context.input),
                               &SystemCounters::list);
}

} // namespace extensions::sync
