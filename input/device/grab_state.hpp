#pragma once

#include "dix/window/window.hpp"
#include "input/device/event.hpp"

namespace input {

class Dialect;

/// The parameters of a grab, in any dialect.
struct Grab {
    os::Weak<dix::Client> client;
    os::Weak<dix::Window> window;
    const Dialect* dialect = nullptr;
    Mask mask = 0;
    bool owner_events = false;
    bool freezes_device = false;
    /// If this is set, the grab freezes the paired master too; an XInput 1 grab freezes every other device.
    bool freezes_others = false;
    /// This has a value if the grab confines the pointer, even after that window has been destroyed.
    std::optional<os::Weak<dix::Window>> confine_to;
    std::shared_ptr<dix::Cursor> cursor;
};

struct ActiveGrab : Grab {
    enum class Origin {
        request,
        /// A passive grab was activated. Such a grab ends by itself.
        passive,
        /// A client received a button press.
        implicit,
    };

    enum class SyncState { thawed, until_next_event, all_until_next_event, frozen };

    Origin origin = Origin::request;
    /// A passive or implicit grab records the event that started it.
    EventType trigger = EventType::button_press;
    int trigger_detail = 0;

    SyncState sync = SyncState::thawed;
    /// The grab keeps these other devices frozen.
    std::vector<os::Weak<Device>> held;
    /// In the state all_until_next_event, the next event freezes these devices.
    std::vector<os::Weak<Device>> freezes_next;
    /// This event froze the device. The client can ask for it to be replayed.
    std::optional<Event> frozen_by;

    bool holds(const Device& device) const;
};

} // namespace input
