#include "src/extensions/present/events.hpp"

#include "dix/server.hpp"
#include "dix/window/configure.hpp"

namespace extensions::present {
namespace {

void report_geometry(const dix::Window& window, const dix::Geometry& geometry)
{
    notify(window, xp::event_mask::configure_notify,
           xp::ConfigureNotifyEvent{.x = geometry.position.x,
                                    .y = geometry.position.y,
                                    .width = geometry.size.width,
                                    .height = geometry.size.height,
                                    .pixmap_width = geometry.size.width,
                                    .pixmap_height = geometry.size.height});
}

} // namespace

EventContext::EventContext(x::Id id, dix::Client& selector, dix::Window& watched)
    : Resource{type, id}, client{&selector}, window{&watched}, quota_{selector, "Present event contexts"}
{
    auto& audience = watched.attachments.get<Audience>();
    if (!audience.configuring)
        audience.configuring =
            watched.attachments.get<dix::Configuring>().subscribe(std::bind_front(report_geometry, std::cref(watched)));
    std::erase(audience.contexts, nullptr);
    audience.contexts.emplace_back(this);
    audience.root_size = watched.screen().root().size();
}

void report_root_size(const dix::Window& root)
{
    auto* audience = root.attachments.find<Audience>();
    if (audience && std::exchange(audience->root_size, root.size()) != root.size())
        report_geometry(root, root.geometry());
}

void free_event_contexts(dix::Window& window)
{
    if (const auto* audience = window.attachments.find<Audience>())
        for (const auto& context : audience->contexts)
            if (context)
                window.server().resources.free(context->id());
}

} // namespace extensions::present
