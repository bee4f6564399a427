#include "src/extensions/present/events.hpp"

#include "dix/server.hpp"

namespace extensions::present {
namespace {

render::Box place_of(const dix::Window& window)
{
    return render::Box::at(window.geometry().position, window.size());
}

} // namespace

EventContext::EventContext(x::Id id, dix::Client& selector, dix::Window& watched)
    : Resource{type, id}, client{&selector}, window{&watched}, ticket_{selector}
{
    auto& audience = watched.attachments.get<Audience>();
    std::erase(audience.contexts, nullptr);
    audience.contexts.emplace_back(this);
    audience.place = place_of(watched);
}

void report_place(dix::Window& window)
{
    auto* audience = window.attachments.find<Audience>();
    const render::Box place = place_of(window);
    if (!audience || std::exchange(audience->place, place) == place)
        return;
    notify(window, xp::event_mask::configure_notify,
           xp::ConfigureNotifyEvent{.x = place.x1,
                                    .y = place.y1,
                                    .width = place.width(),
                                    .height = place.height(),
                                    .pixmap_width = place.width(),
                                    .pixmap_height = place.height()});
}

void free_event_contexts(dix::Window& window)
{
    if (const auto* audience = window.attachments.find<Audience>())
        for (const auto& context : audience->contexts)
            if (context)
                window.server().resources.free(context->id());
}

} // namespace extensions::present
