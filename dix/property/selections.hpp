#pragma once

#include "dix/time.hpp"
#include "os/signal.hpp"
#include "os/weak.hpp"

#include <unordered_map>

namespace dix {

class Attachments;
class Client;
class Window;
struct Signals;

struct Selection {
    Client* client = nullptr;
    Window* window = nullptr;
    Time last_change;
};

/// Records the owner of each selection.
class Selections : os::Pinned {
public:
    enum class Cause { set_owner, window_destroyed, client_closed };

    explicit Selections(Signals& signals);

    Selection get(x::Atom name) const;
    /// Changes the owner as SetSelectionOwner does, and ignores a time that is out of range. If `window` is null, the
    /// selection is left without an owner.
    void set_owner(x::Atom name, Client& client, Window* window, Time time);

    os::Signal<x::Atom, const Selection&, Cause> changed;

private:
    /// Clears the owner of every selection that `holder` owns. The holder is a client or a window.
    void disown_those_of(const Attachments& holder, Cause cause);

    std::unordered_map<x::Atom, Selection> selections_;
    std::array<os::Subscription, 2> subscriptions_;
};

} // namespace dix
