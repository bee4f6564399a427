#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/drawable/drawable.hpp"

namespace extensions {

/// Records who wants events that are not a window's own, and through which drawables. An entry lapses with its client
/// or its drawable.
class Listeners {
public:
    /// Sets the events that the client selects through the drawable. Throws BadAlloc.
    void select(dix::Client& client, dix::Drawable& drawable, std::uint32_t mask)
    {
        // With room for a list of its own, and for that list's place in a table.
        constexpr std::uint64_t entry_cost = 256;
        dix::Charge charge = client.charge(mask != 0 ? entry_cost : 0);
        std::erase_if(entries_, [&](const Entry& entry) {
            return !entry.client || !entry.drawable || (entry.client == &client && entry.drawable == &drawable);
        });
        if (mask != 0)
            entries_.push_back({&client, &drawable, mask, std::move(charge)});
    }

    bool empty() const { return entries_.empty(); }

    /// Calls `visit` with the client and the drawable of each entry that selects any of these events.
    void for_each(std::uint32_t events, auto visit) const
    {
        for (const Entry& entry : entries_)
            if ((entry.mask & events) && entry.client && entry.drawable)
                visit(*entry.client, *entry.drawable);
    }

private:
    struct Entry {
        os::Weak<dix::Client> client;
        os::Weak<dix::Drawable> drawable;
        std::uint32_t mask;
        dix::Charge charge;
    };

    std::vector<Entry> entries_;
};

} // namespace extensions
