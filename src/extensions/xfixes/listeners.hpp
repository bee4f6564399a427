#pragma once

#include "dix/window/window.hpp"

namespace extensions::xfixes {

/// Who wants events that happen in no window, and through which windows. An entry lapses with its client or window.
class Listeners {
public:
    void select(dix::Client& client, dix::Window& window, std::uint32_t mask)
    {
        std::erase_if(entries_, [&](const Entry& entry) {
            return !entry.client || !entry.window || (entry.client == &client && entry.window == &window);
        });
        if (mask != 0)
            entries_.push_back({&client, &window, mask});
    }

    /// Calls `visit` with the client and the window of each entry that selects any of these events.
    void for_each(std::uint32_t events, auto visit) const
    {
        for (const Entry& entry : entries_)
            if ((entry.mask & events) && entry.client && entry.window)
                visit(*entry.client, *entry.window);
    }

private:
    struct Entry {
        os::Weak<dix::Client> client;
        os::Weak<dix::Window> window;
        std::uint32_t mask;
    };

    std::vector<Entry> entries_;
};

} // namespace extensions::xfixes
