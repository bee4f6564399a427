#pragma once

#include "dix/resource/account.hpp"
#include "input/grab/grab.hpp"

#include <list>

namespace input {

/// What sets a passive grab off: any of some keys or buttons, with any of some combinations of modifiers.
struct Trigger {
    /// Device IDs with special meanings, as in XInput 2.
    static constexpr int all_devices = 0;
    static constexpr int all_masters = 1;

    EventType type;
    int device_id = all_masters;
    CodeSet details;
    CodeSet modifiers;
    /// For XInput 1: the keyboard whose modifiers count, if not the one that goes with the device.
    os::Weak<Device> modifier_device;

    /// Just this code, or all if there is none.
    static CodeSet one_or_all(std::optional<int> code) { return code ? CodeSet{}.set(*code) : CodeSet{}.set(); }
};

/// The passive grabs on one window, as an attachment of it.
class PassiveGrabs {
public:
    /// The modifiers with which other clients have grabbed any of the trigger's keys or buttons.
    CodeSet taken_modifiers(const Trigger& trigger, const Grab& grab) const;
    /// Replaces the client's own grabs where they overlap. The modifiers must not be taken. Throws BadAlloc.
    void add(const Trigger& trigger, const Grab& grab);
    void remove(const Trigger& trigger, const dix::Client& client, const Dialect& dialect);

    /// The newest grab that the event sets off.
    const Grab* find(const Event& event) const;

private:
    struct Entry {
        Trigger trigger;
        Grab grab;
        /// The pieces that are left of a grab share it.
        std::shared_ptr<const dix::Charge> charge;
    };

    std::list<Entry> entries_;
};

/// Throws BadAccess if another client's grab is in the way.
void add_passive_grab(const Trigger& trigger, const Grab& grab);
void remove_passive_grab(const Trigger& trigger, dix::Client& client, const Dialect& dialect, x::Id window);

/// Starts and ends the grabs that are set off by `enter` or `focus_in`, now that the pointer or focus is in `window`.
void follow_with_grabs(Device& device, EventType trigger, dix::Window* window);

/// Looks from the root down to `path_end` for a grab that the event sets off. If there is one, activates it and
/// reports the event to it. Windows down to `passed` are skipped.
bool try_passive_grabs(Device& device, const Event& event, dix::Window& path_end, const dix::Window* passed);

} // namespace input
