#pragma once

#include "input/input.hpp"
#include "src/extensions/randr/layout.hpp"

namespace extensions::randr {

void add_event_requests(dix::RequestTable& table);
void add_screen_requests(dix::RequestTable& table);
void add_legacy_requests(dix::RequestTable& table);
void add_crtc_requests(dix::RequestTable& table);
void add_panning_requests(input::Input& input);
void add_output_requests(dix::RequestTable& table);
void add_property_requests(dix::RequestTable& table);
void add_monitor_requests(dix::RequestTable& table);
void add_provider_requests(dix::RequestTable& table);

/// Pans, if the display allows, and tells clients.
void move_view(Crtc& crtc, render::Point corner);
/// Keeps the pointer out of the parts of the screen that no monitor shows.
void confine_pointer_to_monitors(input::Input& input);

/// Tells clients that the layout has changed: ScreenChangeNotify, and ConfigureNotify on the root.
void notify_screen(const Layout& layout);
void notify_crtc(const Crtc& crtc);
void notify_output(const Output& output);
void notify_resources(const Layout& layout);
void notify_property(PropertyHolder& holder, x::Atom name, x::Property state);

/// Throws BadValue unless it is exactly one turn, and BadMatch unless the display can do it.
void check_rotation(const Layout& layout, std::uint32_t rotation);

/// Which of the sizes that version 1.1 offers for the screen is in use.
int legacy_size_index(const Layout& layout);

inline std::vector<std::uint32_t> ids_of(const auto& resources)
{
    std::vector<std::uint32_t> ids;
    ids.reserve(resources.size());
    for (const dix::Resource* resource : resources)
        ids.push_back(resource->id());
    return ids;
}

inline std::vector<std::uint32_t> output_ids(const Layout& layout)
{
    std::vector<std::uint32_t> ids;
    for (const Crtc* crtc : layout.crtcs)
        ids.insert(&crtc->output == layout.primary ? ids.begin() : ids.end(), crtc->output.id());
    return ids;
}

} // namespace extensions::randr
