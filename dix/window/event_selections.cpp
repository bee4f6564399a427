#include "dix/window/event_selections.hpp"

namespace dix {

void EventSelections::select(Client& client, Mask mask)
{
    std::erase_if(entries_, [&](const Entry& entry) { return !entry.client || entry.client == &client; });
    if (mask != 0)
        entries_.push_back({&client, mask});
}

EventSelections::Mask EventSelections::of(const Client& client) const
{
    for (const Entry& entry : entries_)
        if (entry.client == &client)
            return entry.mask;
    return 0;
}

EventSelections::Mask EventSelections::all() const
{
    Mask all = 0;
    for_each(~Mask{0}, [&](Client&, Mask mask) { all |= mask; });
    return all;
}

Client* EventSelections::anyone(Mask events, const Client* except) const
{
    for (const Entry& entry : entries_)
        if ((entry.mask & events) && entry.client && entry.client != except)
            return entry.client.get();
    return nullptr;
}

} // namespace dix
