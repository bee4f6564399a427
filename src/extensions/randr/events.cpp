#include "src/extensions/randr/requests.hpp"

#include <set>

namespace extensions::randr {
namespace {

struct Selections : dix::EventSelections {};

/// The screens whose configuration has changed since a client connected.
struct OutdatedScreens {
    std::set<int> indexes;
};

/// Sends what `event_for` makes of a window's ID, on each window of the screen that has selected it.
void deliver(const Layout& layout, std::uint32_t mask, const auto& event_for)
{
    layout.screen().root().visit([&](const dix::Window& window) {
        if (const auto* selections = window.attachments.find<Selections>())
            selections->deliver(mask, event_for(window.id()));
    });
}

rr::ScreenChangeNotifyEvent screen_event(const Layout& layout, x::Id window)
{
    const dix::Window& root = layout.screen().root();
    const Crtc* crtc = layout.main_crtc();
    const std::uint32_t rotation = crtc ? crtc->scanout.rotation : dix::Scanout::upright;
    render::Size size = root.size();
    render::Size millimetres = layout.screen().millimetres();
    // Xlib turns these back.
    if (rotation & (rr::rotation::rotate_90 | rr::rotation::rotate_270))
        for (render::Size* each : {&size, &millimetres})
            std::swap(each->width, each->height);
    return {rotation,
            layout.last_set.timestamp(),
            layout.last_offer.timestamp(),
            root.id(),
            window,
            legacy_size_index(layout, crtc && crtc->mode ? size : render::Size{-1, -1}),
            crtc ? crtc->output.subpixel_order() : x::render::SubPixel::unknown,
            size.width,
            size.height,
            millimetres.width,
            millimetres.height};
}

rr::CrtcChangeNotifyEvent crtc_event(const Crtc& crtc, x::Id window)
{
    const auto [x, y] = crtc.scanout.position;
    const render::Size size = crtc.mode ? crtc.mode->video.size : render::Size{};
    return {rr::Notify::crtc_change,
            {crtc.output.layout.last_set.timestamp(), window, crtc.id(), dix::id_of(crtc.mode), crtc.scanout.rotation,
             x, y, size.width, size.height}};
}

rr::OutputChangeNotifyEvent output_event(const Output& output, x::Id window)
{
    const Layout& layout = output.layout;
    const Crtc& crtc = *output.crtc;
    return {rr::Notify::output_change,
            {layout.last_set.timestamp(), layout.last_offer.timestamp(), window, output.id(),
             crtc.mode ? crtc.id() : x::none, dix::id_of(crtc.mode), crtc.scanout.rotation, output.connection(),
             output.subpixel_order()}};
}

/// Sends the whole current state, so that a change between connecting and selecting is not lost.
void catch_up(Client& client, const Layout& layout, x::Id window, std::uint32_t mask)
{
    if (mask & rr::notify_mask::screen_change)
        client.send(screen_event(layout, window));
    if (mask & rr::notify_mask::crtc_change)
        for (const Crtc* crtc : layout.crtcs)
            client.send(crtc_event(*crtc, window));
    if (mask & rr::notify_mask::output_change)
        for (const Crtc* crtc : layout.crtcs)
            client.send(output_event(crtc->output, window));
}

/// As on X.Org, a client's first mask on a window stands until it selects nothing. Qt relies on that: it selects four
/// kinds of event, and later ScreenChange alone.
void select_input(Client& client, const rr::SelectInput& request)
{
    auto& window = client.find<dix::Window>(request.window, Access::inspect);
    auto& selections = window.attachments.get<Selections>();
    if (request.enable == 0 || selections.of(client) == 0)
        selections.select(client, request.enable);
    if (client.attachments.get<OutdatedScreens>().indexes.contains(window.screen().index()))
        catch_up(client, Layout::of(window.screen()), window.id(), selections.of(client));
}

} // namespace

void mark_clients_outdated(const Layout& layout)
{
    for (const dix::Owner* owner : layout.screen().server().resources.owners())
        if (owner->client)
            owner->client->attachments.get<OutdatedScreens>().indexes.insert(layout.screen().index());
}

void announce(const Layout& layout, const Changes& changes)
{
    deliver(layout, rr::notify_mask::screen_change, [&](x::Id window) { return screen_event(layout, window); });
    for (const Crtc* crtc : changes.crtcs)
        notify_crtc(*crtc);
    for (const Output* output : changes.outputs)
        deliver(layout, rr::notify_mask::output_change, [&](x::Id window) { return output_event(*output, window); });
    for (const Provider* provider : changes.providers)
        deliver(layout, rr::notify_mask::provider_change, [&](x::Id window) {
            return rr::ProviderChangeNotifyEvent{rr::Notify::provider_change,
                                                 {layout.last_set.timestamp(), window, provider->id()}};
        });
    if (changes.has_new_resources)
        deliver(layout, rr::notify_mask::resource_change, [&](x::Id window) {
            return rr::ResourceChangeNotifyEvent{rr::Notify::resource_change, {layout.last_offer.timestamp(), window}};
        });
    if (changes.is_new_geometry)
        notify_root(layout);
}

void notify_root(const Layout& layout)
{
    const dix::Window& root = layout.screen().root();
    const auto [width, height] = root.size();
    root.selections.deliver(
        x::event_mask::structure_notify,
        x::ConfigureNotifyEvent{.event = root.id(), .window = root.id(), .width = width, .height = height});
}

void notify_crtc(const Crtc& crtc)
{
    deliver(crtc.output.layout, rr::notify_mask::crtc_change, [&](x::Id window) { return crtc_event(crtc, window); });
}

void notify_lease(const Layout& layout, x::Id lease, bool is_created)
{
    deliver(layout, rr::notify_mask::lease, [&](x::Id window) {
        return rr::LeaseChangeNotifyEvent{rr::Notify::lease, {dix::Time::now().timestamp(), window, lease, is_created}};
    });
}

void notify_property(PropertyHolder& holder, x::Atom name, x::Property state)
{
    const bool of_output = holder.as<Output>() != nullptr;
    const std::uint32_t mask = of_output ? rr::notify_mask::output_property : rr::notify_mask::provider_property;
    deliver(holder.layout, mask, [&](x::Id window) {
        return rr::PropertyChangeNotifyEvent{of_output ? rr::Notify::output_property : rr::Notify::provider_property,
                                             {window, holder.id(), name, dix::Time::now().timestamp(), state}};
    });
}

void add_event_requests(dix::RequestTable& table)
{
    table.on(select_input);
}

} // namespace extensions::randr
