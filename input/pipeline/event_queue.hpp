#pragma once

#include "input/device/device.hpp"

#include <deque>
#include <list>

namespace input {

/// Events that wait for their turn, or for their device to thaw. Each device's are kept apart, so that those of a
/// frozen one cost the others nothing, however many they are.
class EventQueue {
public:
    bool empty() const;
    void push(const Event& event);
    /// Removes and returns the oldest event of any device that is not frozen, or nothing if there is none.
    std::optional<Event> pop();

private:
    struct Entry {
        std::uint64_t serial;
        Event event;
    };

    struct DeviceQueue {
        os::Weak<Device> device;
        std::deque<Entry> entries;
    };

    DeviceQueue& queue_of(Device& device);
    bool holds_newest(const DeviceQueue& queue) const;

    std::list<DeviceQueue> queues_;
    std::uint64_t next_serial_ = 0;
};

} // namespace input
