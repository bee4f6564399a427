#include "os/signal.hpp"

namespace os {

Subscription Listeners::add(Erased listener, AnyCall call)
{
    if (depth_ == 0)
        std::erase_if(slots_, [](const auto& slot) { return !slot->is_connected; });
    const auto& slot = slots_.emplace_back(std::make_shared<Slot>(Slot{std::move(listener), call}));
    return {slot.get(), [slot](Slot*) {
                slot->is_connected = false;
                slot->tidy();
            }};
}

} // namespace os
