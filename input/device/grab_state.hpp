#pragma once

#include "dix/window/window.hpp"
#include "input/device/event.hpp"

namespace input {

class Dialect;

/// What a client asked for in a grab of any dialect.
struct Grab {
    os::Weak<dix::Client> client;
    os::Weak<dix::Window> window;
    const Dialect* dialect = nullptr;
    Mask mask = 0;
    bool owner_events = false;
    bool freezes_device = false;
    /// The paired master; for XInput 1, every other device.
    bool freezes_others = false;
    /// Set if there is one, even when the window is gone.
    std::optional<os::Weak<dix::Window>> confine_to;
    std::shared_ptr<dix::Cursor> cursor;
};

struct ActiveGrab : Grab {
    enum class Origin {
        request,
        /// A passive grab, which ends by itself.
        passive,
        /// A button press that a client received.
        implicit,
    };

    enum class SyncState { thawed, until_next_event, all_until_next_event, frozen };

    Origin origin = Origin::request;
    /// For one that ends by itself: what started it.
    EventType trigger = EventType::button_press;
    int trigger_detail = 0;

    SyncState sync = SyncState::thawed;
    /// The other devices that it holds frozen.
    std::vector<os::Weak<Device>> held;
    /// With all_until_next_event: the devices that the next event freezes.
    std::vector<os::Weak<Device>> freezes_next;
    /// The event that froze the device, which the client may have replayed.
    std::optional<Event> frozen_by;

    bool holds(const Device& device) const;
};

} // namespace input
