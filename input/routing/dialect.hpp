#pragma once

#include "dix/window/window.hpp"
#include "input/device/event.hpp"

namespace input {

/// A protocol in which clients select and receive input events: core, XInput 1 or XInput 2.
class Dialect : os::Pinned {
public:
    /// On each window the dialects are tried in this order, until one of them delivers the event.
    enum class Kind { xi2, xi1, core };

    virtual ~Dialect() = default;

    virtual Kind kind() const = 0;

    /// Returns the mask bits that select an event, or zero if the dialect has no such event.
    virtual Mask filter(const Event& event) const = 0;

    /// Calls `visit` for each client that selects events of a device on a window.
    virtual void for_each_selection(const dix::Window& window, const Device& device,
                                    const std::function<void(dix::Client&, Mask)>& visit) const = 0;

    /// Returns the mask of the events that do not propagate from a window to its parent.
    virtual Mask do_not_propagate(const dix::Window& window, const Device& device) const = 0;

    /// Returns whether a button press that a client gets through this selection starts an implicit grab.
    virtual bool grabs_implicitly(Mask) const { return true; }
    /// Returns whether the implicit grab that this selection starts has owner-events set.
    virtual bool wants_owner_events(Mask selected) const = 0;

    /// Encodes an event and sends it to a client. `selected` is the whole mask through which the client gets it.
    virtual void send(dix::Client& client, const Event& event, dix::Window& window, const dix::Window* child,
                      Mask selected) const = 0;
};

} // namespace input
