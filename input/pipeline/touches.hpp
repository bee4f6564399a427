#pragma once

#include "input/device/device.hpp"

#include <list>

namespace input {

/// Tracks the touches in progress, and who owns each.
///
/// When a touch begins, its listeners are collected: grabs from the root down, then one selection. The first listener
/// owns the touch. If that one rejects it, the next gets the whole touch from its beginning. A client that selects
/// only pointer events is a listener too, and gets the touch as button 1.
class Touches {
public:
    std::uint32_t next_id() { return ++last_id_ == 0 ? ++last_id_ : last_id_; }

    /// Records a touch event. It is called for a slave and then again for its master.
    void add(Device& device, Event event);
    /// Sends each listener the events that are due to it, and forgets the touches that are over.
    void advance();

    /// Accepts or rejects a touch for the client that grabbed it on `window`. Throws BadValue if there is no such
    /// touch, or BadAccess if the client is not one of its listeners there.
    void accept_or_reject(Device& device, std::uint32_t id, const dix::Client& client, const dix::Window& window,
                          bool accept);
    /// Rejects a touch for its owner, a pointer grab whose client has replayed the emulated button press.
    void reject_emulation(Device& device, std::uint32_t id);

private:
    struct Listener : Grab {
        bool is_pointer = false;
        /// Only a passive grab starts without having accepted the touch.
        bool has_accepted = false;
        /// A pointer listener skips the passive grabs on this window and its ancestors.
        os::Weak<dix::Window> passed;
        /// This many events of the history have been sent to the listener.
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
    /// Advances one touch, and returns whether it is over.
    static bool advance(Sequence& sequence);
    Sequence* find(const Device& device, std::uint32_t id);

    std::list<Sequence> sequences_;
    std::uint32_t last_id_ = 0;
};

} // namespace input
