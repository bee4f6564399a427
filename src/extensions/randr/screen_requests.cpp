#include "dix/window/tree_claims.hpp"
#include "src/extensions/randr/requests.hpp"

/// The screen as a whole: its size and its resources.
namespace extensions::randr {
namespace {

rr::GetScreenSizeRangeReply get_screen_size_range(Client& client, const rr::GetScreenSizeRange& request)
{
    const auto abilities = Layout::of(client, request.window).abilities();
    return {abilities.smallest.width, abilities.smallest.height, abilities.largest.width, abilities.largest.height};
}

void set_screen_size(Client& client, const rr::SetScreenSize& request)
{
    Layout& layout = Layout::of(client, request.window);
    const render::Size size{request.width, request.height};
    if (!layout.allows_size(size))
        throw x::BadValue{layout.allows_size({size.width, layout.abilities().largest.height}) ? size.height
                                                                                              : size.width};
    for (const std::uint32_t length : {request.mm_width, request.mm_height})
        if (length == 0)
            throw x::BadValue{length};
    for (const Crtc* crtc : layout.crtcs)
        if (crtc->unpanned_view().x2 > size.width || crtc->unpanned_view().y2 > size.height)
            throw x::BadMatch{};

    // The connection setup and the events have 16 bits for these.
    const render::Size millimetres{static_cast<int>(std::min(request.mm_width, 0xffffU)),
                                   static_cast<int>(std::min(request.mm_height, 0xffffU))};
    if (size == layout.screen().root().size() && millimetres == layout.screen().millimetres())
        return;
    client.await([&](dix::Claims& claims) { claim_children(claims, layout.screen().root()); });
    layout.screen().resize(size, millimetres);
    for (Crtc* crtc : layout.crtcs) {
        if (crtc->area().x2 > size.width || crtc->area().y2 > size.height) {
            move_view(*crtc, crtc->unpanned_view().corner());
            crtc->panning = {};
        }
    }
    announce(layout, {});
}

template <class Reply, class Request>
Reply get_screen_resources(Client& client, const Request& request)
{
    const Layout& layout = Layout::of(client, request.window);
    if (std::is_same_v<Request, rr::GetScreenResources> && !has_begun(client)) {
        mark_begun(client);
        client.await_callback([&](const auto& callback) { return layout.screen().display().probe(callback); });
    }
    Reply reply{layout.last_set.timestamp(), layout.last_offer.timestamp(), ids_of(layout.crtcs), output_ids(layout)};
    std::ranges::copy(ids_of(layout.spare_crtcs), std::back_inserter(reply.crtcs));
    // Clients that know of no primary output take the first CRTC for it.
    if (layout.primary && layout.primary->crtc->mode)
        std::ranges::stable_partition(reply.crtcs, [&](x::Id id) { return id == layout.primary->crtc->id(); });
    for (const Mode* mode : layout.modes) {
        const auto& [name, size, dot_clock, horizontal, vertical, skew, flags] = mode->video;
        reply.modes.push_back({mode->id(), size.width, size.height, dot_clock, horizontal.sync_start,
                               horizontal.sync_end, horizontal.total, skew, vertical.sync_start, vertical.sync_end,
                               vertical.total, static_cast<int>(name.size()), flags});
        reply.names.insert(reply.names.end(), name.begin(), name.end());
    }
    return reply;
}

} // namespace

void add_screen_requests(dix::RequestTable& table)
{
    table.on(get_screen_size_range);
    table.on(set_screen_size);
    table.on(get_screen_resources<rr::GetScreenResourcesReply, rr::GetScreenResources>);
    table.on(get_screen_resources<rr::GetScreenResourcesCurrentReply, rr::GetScreenResourcesCurrent>);
}

} // namespace extensions::randr
