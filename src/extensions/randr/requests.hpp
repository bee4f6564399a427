#pragma once

#include "src/extensions/context.hpp"
#include "src/extensions/randr/waiting.hpp"

namespace extensions::randr {

void add_event_requests(dix::RequestTable& table);
void add_screen_requests(dix::RequestTable& table);
void add_legacy_requests(dix::RequestTable& table);
void add_crtc_requests(dix::RequestTable& table);
void add_panning_requests(Context& context);
void add_output_requests(dix::RequestTable& table);
void add_property_requests(dix::RequestTable& table);
void add_monitor_requests(dix::RequestTable& table);
void add_provider_requests(dix::RequestTable& table);
void add_lease_requests(dix::RequestTable& table);

/// Pans, if the display allows, and tells clients.
void move_view(Crtc& crtc, render::Point corner);
/// Keeps the pointer out of the parts of the screen that no monitor shows.
void confine_pointer_to_monitors(Context& context);

/// Says what has changed on a screen.
struct Changes {
    /// This is true if monitors or the screen itself have another place or size, and not only other choices.
    bool is_new_geometry = true;
    std::vector<const Crtc*> crtcs;
    std::vector<const Output*> outputs;
    std::vector<const Provider*> providers;
    bool has_new_resources = false;
};

/// Sends RANDR's events in X.Org's order, and then ConfigureNotify on the root if the geometry is new.
void announce(const Layout& layout, const Changes& changes);
/// Sends ConfigureNotify on the root, which is how clients learn that the list of monitors has changed.
void notify_root(const Layout& layout);
void notify_crtc(const Crtc& crtc);
void notify_lease(const Layout& layout, x::Id lease, bool is_created);
/// Records that the clients that are connected now may have an outdated view, to be corrected when they select events.
void mark_clients_outdated(const Layout& layout);
void notify_property(PropertyHolder& holder, x::Atom name, x::Property state);

/// Throws BadValue unless it is exactly one turn, and BadMatch unless the display can do it.
void check_rotation(const Layout& layout, std::uint32_t rotation);

/// Returns the index of a size among those that version 1.1 offers, or 0xffff if it is not one of them.
int legacy_size_index(const Layout& layout, render::Size size);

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
    ids.reserve(layout.crtcs.size());
    for (const Crtc* crtc : layout.crtcs)
        ids.push_back(crtc->output.id());
    return ids;
}

} // namespace extensions::randr
