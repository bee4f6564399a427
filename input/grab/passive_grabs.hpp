#pragma once

#include "dix/resource/account.hpp"
#include "input/grab/grab.hpp"

#include <list>
#include <map>

namespace input {

/// The events that activate a passive grab: any of a set of keys or buttons, with any of a set of modifier
/// combinations.
struct Trigger {
    /// These device IDs stand for sets of devices, as in XInput 2.
    static constexpr int all_devices = 0;
    static constexpr int all_masters = 1;

    EventType type;
    int device_id = all_masters;
    CodeSet details;
    CodeSet modifiers;
    /// An XInput 1 grab may name the keyboard whose modifiers count. If this is null, the event's own count.
    os::Weak<Device> modifier_device;

    /// Returns a set of just this code, or of all codes if none is given.
    static CodeSet one_or_all(std::optional<int> code) { return code ? CodeSet{}.set(*code) : CodeSet{}.set(); }
};

/// The passive grabs on one window, stored as an attachment of the window.
class PassiveGrabs {
public:
    /// Returns the modifier combinations with which other clients have grabbed any of the trigger's keys or buttons.
    CodeSet taken_modifiers(const Trigger& trigger, const Grab& grab) const;
    /// Adds a grab, which replaces the client's own grabs where they overlap. The modifiers must not be taken. Throws
    /// BadAlloc.
    void add(const Trigger& trigger, const Grab& grab);
    void remove(const Trigger& trigger, const dix::Client& client, const Dialect& dialect);

    /// Returns the newest grab that the event activates, or null if there is none.
    const Grab* find(const Event& event) const;

private:
    struct Entry {
        Trigger trigger;
        Grab grab;
        /// When an ungrab splits an entry, its pieces share this charge.
        std::shared_ptr<const dix::Charge> charge;
        /// A newer grab has a higher serial number.
        std::uint64_t serial;
    };

    /// An entry for one key or button is listed under its code, and one for several under a key that is no code.
    std::map<int, std::list<Entry>> entries_;
    std::uint64_t last_serial_ = 0;
};

/// Adds a passive grab to the grab's window. Throws BadAccess if it conflicts with another client's grab.
void add_passive_grab(const Trigger& trigger, const Grab& grab);
void remove_passive_grab(const Trigger& trigger, dix::Client& client, const Dialect& dialect, x::Id window);

/// Activates and releases `enter` or `focus_in` grabs, now that the pointer or the focus is in `window`.
void follow_with_grabs(Device& device, EventType trigger, dix::Window* window);

/// Searches from the root down to `path_end` for a grab that the event activates, skipping `passed` and its ancestors.
/// If there is one, activates it, reports the event to it, and returns true.
bool try_passive_grabs(Device& device, const Event& event, dix::Window& path_end, const dix::Window* passed);

} // namespace input
