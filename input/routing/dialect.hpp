#pragma once

#include "dix/window/window.hpp"
#include "input/device/event.hpp"

namespace input {

/// A protocol in which clients select and receive input events: core, XInput 1 or XInput 2.
class Dialect : os::Pinned {
public:
    /// On each window the dialects are tried in this order, and the first with a taker ends the search.
    enum class Kind { xi2, xi1, core };

    virtual ~Dialect() = default;

    virtual Kind kind() const = 0;

    /// The bits that select an event. None if the dialect has no such event.
    virtual Mask filter(const Event& event) const = 0;

    /// Calls `visit` for each client that selects events of a device on a window.
    virtual void for_each_selection(const dix::Window& window, const Device& device,
                                    const std::function<void(dix::Client&, Mask)>& visit) const = 0;

    /// The events that do not propagate from a window to its parent.
    virtual Mask do_not_propagate(const dix::Window& window, const Device& device) const = 0;

    /// Whether a button press that a client gets through this selection starts a grab.
    virtual bool grabs_implicitly(Mask) const { return true; }
    /// Whether a selection asks that the grab which a button press starts report to the owner's other windows.
    virtual bool wants_owner_events(Mask selected) const = 0;

    /// `selected` is the whole mask through which the client gets the event.
    virtual void send(dix::Client& client, const Event& event, dix::Window& window, const dix::Window* child,
                      Mask selected) const = 0;
};

} // namespace input
