#pragma once

#include "input/pipeline/event_queue.hpp"
#include "input/pipeline/touches.hpp"
#include "os/scope_exit.hpp"

namespace input {

/// Takes events from slaves to clients: through the slave, then its master, each of which may be frozen.
class Pipeline : os::Pinned {
public:
    /// Queues a slave's event for the slave and then for its master, and processes what is not frozen. A warp may also
    /// be submitted for a master.
    void submit(Device& device, Event event);

    /// Processes the queued events of all devices that are not frozen. If memory runs out, clients can miss an event,
    /// but the devices' state follows it.
    void resume();
    /// Runs an action that may release grabs. The events that it thaws wait for the next resume().
    void hold_during(const auto& action)
    {
        const os::ScopeExit done{[this, was_busy = std::exchange(busy_, true)] { busy_ = was_busy; }};
        action();
    }
    /// Releases the grab that an event froze, and routes the event again as if that grab had not been there.
    void replay(Device& device, Event event);

    /// Processes a pointer event that a touch emulates, without queueing it. Passive grabs on `passed` and its
    /// ancestors are skipped.
    static void emulate(Device& device, Event event, const dix::Window* passed);

    Touches touches;

private:
    static void process(Device& device, Event event);
    static void process_key(Device& device, Event& event);
    static void process_button(Device& device, Event& event, const dix::Window* passed = nullptr);
    static void process_gesture(Device& device, Event& event);
    static void process_motion(Device& device, Event& event);
    static void route(Device& device, const Event& event, const dix::Window* passed = nullptr);

    EventQueue queue_;
    bool busy_ = false;
};

} // namespace input
