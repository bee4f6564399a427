#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/drawable/drawable.hpp"

#include <set>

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
        // Among many entries, those that have lapsed stay until the list is full.
        constexpr std::size_t few = 64;
        const Key key{&client, &drawable};
        if (entries_.size() <= few || entries_.size() == entries_.capacity() || keys_.contains(key))
            std::erase_if(entries_, [&](const Entry& entry) {
                const bool goes = !entry.client || !entry.drawable || entry.key == key;
                if (goes)
                    keys_.erase(entry.key);
                return goes;
            });
        if (mask != 0) {
            keys_.insert(key);
            entries_.push_back({key, &client, &drawable, mask, std::move(charge)});
        }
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
    /// Holds the addresses of a client and a drawable, which only identify them.
    using Key = std::pair<const void*, const void*>;

    struct Entry {
        Key key;
        os::Weak<dix::Client> client;
        os::Weak<dix::Drawable> drawable;
        std::uint32_t mask;
        dix::Charge charge;
    };

    std::vector<Entry> entries_;
    std::set<Key> keys_;
};

} // namespace extensions
