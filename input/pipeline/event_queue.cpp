#include "input/pipeline/event_queue.hpp"

namespace input {
namespace {

/// Far more than a person types into a frozen keyboard. Beyond it, only releases are kept.
constexpr std::size_t longest_queue = 1 << 16;

/// Of a frozen pointer's motion, only where it came to rest matters.
bool supersedes(const Event& event, const Event& earlier)
{
    return event.type == EventType::motion && earlier.type == EventType::motion &&
           event.position.screen == earlier.position.screen && event.axes.present == earlier.axes.present;
}

} // namespace

bool EventQueue::empty() const
{
    return std::ranges::all_of(queues_, [](const DeviceQueue& queue) { return queue.entries.empty(); });
}

void EventQueue::push(const Event& event)
{
    DeviceQueue& own = queue_of(*event.device);
    if (holds_newest(own) && supersedes(event, own.entries.back().event)) {
        own.entries.back().event = event;
        return;
    }
    std::size_t size = 0;
    for (const DeviceQueue& queue : queues_)
        size += queue.entries.size();
    if (size < (event.is_release() ? 2 * longest_queue : longest_queue))
        own.entries.push_back({next_serial_++, event});
}

std::optional<Event> EventQueue::pop()
{
    queues_.remove_if([](const DeviceQueue& queue) { return !queue.device; });
    std::deque<Entry>* oldest = nullptr;
    for (auto& [device, entries] : queues_)
        if (!entries.empty() && (!oldest || entries.front().serial < oldest->front().serial) && !device->is_frozen())
            oldest = &entries;
    if (!oldest)
        return std::nullopt;
    std::optional event{std::move(oldest->front().event)};
    oldest->pop_front();
    return event;
}

EventQueue::DeviceQueue& EventQueue::queue_of(Device& device)
{
    const auto found = std::ranges::find_if(queues_, [&](const DeviceQueue& queue) { return queue.device == &device; });
    return found != queues_.end() ? *found : queues_.emplace_back(DeviceQueue{&device});
}

bool EventQueue::holds_newest(const DeviceQueue& queue) const
{
    return !queue.entries.empty() && std::ranges::none_of(queues_, [&](const DeviceQueue& other) {
        return !other.entries.empty() && other.entries.back().serial > queue.entries.back().serial;
    });
}

} // namespace input
