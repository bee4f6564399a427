#pragma once

#include "dix/dispatch/client.hpp"

namespace dix {

/// Records which clients want which events of something, as a mask for each. A client's entry lapses when it closes.
class EventSelections {
public:
    using Mask = std::uint32_t;

    void select(Client& client, Mask mask);
    Mask of(const Client& client) const;
    Mask all() const;

    /// Returns some client, other than `except`, that selects any of these events, or null if there is none.
    Client* anyone(Mask events, const Client* except = nullptr) const;

    /// Calls `visit` with each client that selects any of these events, and with its whole mask.
    void for_each(Mask events, auto visit) const
    {
        for (const Entry& entry : entries_)
            if ((entry.mask & events) && entry.client)
                visit(*entry.client, entry.mask);
    }

    /// Sends an event to each client that selects any of these events. Returns whether anyone got it.
    bool deliver(Mask events, const auto& event) const
    {
        bool delivered = false;
        for_each(events, [&](Client& client, Mask) {
            client.send(event);
            delivered = true;
        });
        return delivered;
    }

private:
    struct Entry {
        os::Weak<Client> client;
        Mask mask;
    };

    std::vector<Entry> entries_;
};

} // namespace dix
