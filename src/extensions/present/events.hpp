#pragma once

#include "dix/protocol/present.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/quota.hpp"

namespace extensions::present {

namespace xp = x::present;

/// Holds one client's selection of events on one window, under an ID of its own.
class EventContext : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::BadValue::number};

    EventContext(x::Id id, dix::Client& selector, dix::Window& watched);

    const os::Weak<dix::Client> client;
    const os::Weak<dix::Window> window;
    std::uint32_t mask = 0;

private:
    Quota<EventContext, 4096> quota_;
};

/// Holds the event contexts of a window, as an attachment of it.
struct Audience {
    std::vector<os::Weak<EventContext>> contexts;
    os::Subscription configuring;
    /// The contexts of a root window were last told this size.
    render::Size root_size;
};

template <class Event>
void notify(const dix::Window& window, std::uint32_t mask, Event event)
{
    const auto* audience = window.attachments.find<Audience>();
    if (!audience)
        return;
    event.window = window.id();
    for (const auto& context : audience->contexts) {
        if (context && context->client && (context->mask & mask)) {
            event.event = context->id();
            context->client->send_generic(event);
        }
    }
}

/// Sends ConfigureNotify if the screen has a new size. Other windows' contexts hear of each ConfigureWindow by
/// themselves.
void report_root_size(const dix::Window& root);
void free_event_contexts(dix::Window& window);

} // namespace extensions::present
