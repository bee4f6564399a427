#pragma once

#include "input/device/device.hpp"

#include <list>

namespace input {

/// The touches under way, and who owns each.
///
/// When a touch begins, all who might want it are lined up: grabs from the root down, then one selection. The first
/// in line owns it. If that one rejects it, the next is told the whole touch from its beginning. A client that knows
/// only of pointers stands in line too, and gets the touch as button 1.
class Touches {
public:
    std::uint32_t next_id() { return ++last_id_ == 0 ? ++last_id_ : last_id_; }

    /// Notes a touch event, for a slave and then again for its master.
    void add(Device& device, Event event);
    /// Tells each listener what is due to it.
    void advance();

    /// For a client that grabbed the touch on `window`. Throws BadValue or BadAccess.
    void accept_or_reject(Device& device, std::uint32_t id, const dix::Client& client, const dix::Window& window,
                          bool accept);
    /// A pointer grab has had the touch's button press replayed.
    void reject_emulation(Device& device, std::uint32_t id);

private:
    struct Listener : Grab {
        bool is_pointer = false;
        /// True from the start for all but passive grabs.
        bool has_accepted = false;
        /// For a pointer: the window down to which passive grabs have had their turn.
        os::Weak<dix::Window> passed;
        /// How much of the history it has been told.
        std::size_t delivered = 0;
        bool sent_ownership = false;
        bool sent_pending_end = false;
    };

    struct Sequence {
        os::Weak<Device> device;
        os::Weak<dix::Window> touched;
        std::vector<Event> history;
        std::deque<Listener> listeners;

        bool has_ended() const { return history.back().type == EventType::touch_end; }
    };

    static std::deque<Listener> find_listeners(Device& device, const Event& event, dix::Window& touched);
    static void send(const Sequence& sequence, const Listener& listener, Event event, EventType type);
    static void deliver_to(Sequence& sequence, Listener& listener, bool is_owner);
    static void emulate(Sequence& sequence, Listener& listener);
    static void send_end(Sequence& sequence, const Listener& listener);
    /// Returns whether the sequence is over.
    static bool advance(Sequence& sequence);
    Sequence* find(const Device& device, std::uint32_t id);

    std::list<Sequence> sequences_;
    std::uint32_t last_id_ = 0;
};

} // namespace input
