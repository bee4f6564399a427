#include "src/extensions/randr/requests.hpp"

namespace extensions::randr {
namespace {

struct Selections : dix::EventSelections {};

/// Sends what `event_for` makes of a window's ID, on each window of the screen that has selected it.
void announce(const Layout& layout, std::uint32_t mask, const auto& event_for)
{
    layout.screen().root().visit([&](const dix::Window& window) {
        if (const auto* selections = window.attachments.find<Selections>())
            selections->deliver(mask, event_for(window.id()));
    });
}

void select_input(Client& client, const rr::SelectInput& request)
{
    auto& window = client.find<dix::Window>(request.window, Access::inspect);
    window.attachments.get<Selections>().select(client, request.enable);
}

} // namespace

void notify_screen(const Layout& layout)
{
    const dix::Window& root = layout.screen().root();
    const Crtc* crtc = layout.main_crtc();
    const std::uint32_t rotation = crtc ? crtc->scanout.rotation : dix::Scanout::upright;
    render::Size size = root.size();
    render::Size millimetres = layout.screen().millimetres();
    root.selections.deliver(
        x::event_mask::structure_notify,
        x::ConfigureNotifyEvent{.event = root.id(), .window = root.id(), .width = size.width, .height = size.height});
    // Xlib turns these back.
    if (rotation & (rr::rotation::rotate_90 | rr::rotation::rotate_270))
        for (render::Size* each : {&size, &millimetres})
            std::swap(each->width, each->height);
    const int size_index = legacy_size_index(layout);
    announce(layout, rr::notify_mask::screen_change, [&](x::Id window) {
        return rr::ScreenChangeNotifyEvent{rotation,
                                           layout.last_set.timestamp(),
                                           layout.last_offer.timestamp(),
                                           root.id(),
                                           window,
                                           size_index,
                                           crtc ? crtc->output.subpixel_order() : x::render::SubPixel::unknown,
                                           size.width,
                                           size.height,
                                           millimetres.width,
                                           millimetres.height};
    });
}

void notify_crtc(const Crtc& crtc)
{
    const Layout& layout = crtc.output.layout;
    const auto [x, y] = crtc.scanout.position;
    const render::Size size = crtc.mode ? crtc.mode->video.size : render::Size{};
    announce(layout, rr::notify_mask::crtc_change, [&](x::Id window) {
        return rr::CrtcChangeNotifyEvent{rr::Notify::crtc_change,
                                         {layout.last_set.timestamp(), window, crtc.id(), dix::id_of(crtc.mode),
                                          crtc.scanout.rotation, x, y, size.width, size.height}};
    });
}

void notify_output(const Output& output)
{
    const Layout& layout = output.layout;
    const Crtc& crtc = *output.crtc;
    announce(layout, rr::notify_mask::output_change, [&](x::Id window) {
        return rr::OutputChangeNotifyEvent{rr::Notify::output_change,
                                           {layout.last_set.timestamp(), layout.last_offer.timestamp(), window,
                                            output.id(), crtc.mode ? crtc.id() : x::none, dix::id_of(crtc.mode),
                                            crtc.scanout.rotation, output.connection(), output.subpixel_order()}};
    });
}

void notify_resources(const Layout& layout)
{
    announce(layout, rr::notify_mask::resource_change, [&](x::Id window) {
        return rr::ResourceChangeNotifyEvent{rr::Notify::resource_change, {layout.last_offer.timestamp(), window}};
    });
}

void notify_property(PropertyHolder& holder, x::Atom name, x::Property state)
{
    const bool of_output = holder.as<Output>() != nullptr;
    const std::uint32_t mask = of_output ? rr::notify_mask::output_property : rr::notify_mask::provider_property;
    announce(holder.layout, mask, [&](x::Id window) {
        return rr::PropertyChangeNotifyEvent{of_output ? rr::Notify::output_property : rr::Notify::provider_property,
                                             {window, holder.id(), name, dix::Time::now().timestamp(), state}};
    });
}

void add_event_requests(dix::RequestTable& table)
{
    table.on(select_input);
}

} // namespace extensions::randr
