#pragma once

#include "input/pipeline/event_queue.hpp"
#include "input/pipeline/touches.hpp"

namespace input {

/// Takes events from slaves to clients: through the slave, then its master, each of which may be frozen.
class Pipeline : os::Pinned {
public:
    /// An event that has happened on a slave, or, for a warp, on a master.
    void submit(Device& device, Event event);

    /// Works off the events of devices that are no longer frozen.
    void resume();
    /// Does something that may release grabs. What that thaws waits for the next resume().
    void hold_during(const std::function<void()>& action);
    /// Releases the grab that an event froze, and routes the event again as if that grab had not been there.
    void replay(Device& device, Event event);

    /// Handles a pointer event made from a touch, at once. Passive grabs down to `passed` have had their turn.
    static void emulate(Device& device, Event event, const dix::Window* passed);

    Touches touches;

private:
    void process(Device& device, Event& event);
    static void process_key(Device& device, Event& event);
    static void process_button(Device& device, Event& event, const dix::Window* passed = nullptr);
    static void process_gesture(Device& device, Event& event);
    static void process_motion(Device& device, Event& event);
    static void route(Device& device, const Event& event, const dix::Window* passed = nullptr);

    EventQueue queue_;
    bool busy_ = false;
};

} // namespace input
