#include "dix/server.hpp"
#include "dix/window/tree_claims.hpp"
#include "src/extensions/composite/overlay.hpp"
#include "src/extensions/composite/redirection.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/xfixes/region.hpp"

namespace extensions {
namespace composite {
namespace {

namespace xc = x::composite;
using dix::Access;
using dix::Client;
using dix::Window;

struct State {
    /// There is one for each screen.
    std::vector<std::unique_ptr<Overlay>> overlays;
    std::array<os::Subscription, 3> subscriptions;
};

// The specification wants this asked first, but X.Org does not insist, and programs rely on that.
// It also answers with its own version when a client asks for a lower one.
xc::QueryVersionReply query_version(Client&, const xc::QueryVersion&)
{
    return {0, 4};
}

/// Looks up a window whose own storage is to change.
Window& find_to_redirect(Client& client, x::Id id)
{
    auto& window = client.find<Window>(id, Access::manage);
    client.await([&](dix::Claims& claims) { claim_window(claims, window); });
    return window;
}

/// Looks up a window whose children's storage is to change.
Window& find_parent(Client& client, x::Id id)
{
    auto& window = client.find<Window>(id, Access::manage);
    client.await([&](dix::Claims& claims) { claim_children(claims, window); });
    return window;
}

void redirect_window(Client& client, const xc::RedirectWindow& request)
{
    Window& window = find_to_redirect(client, request.window);
    if (!window.parent())
        throw x::BadMatch{};
    redirect(window, client, request.update);
}

void redirect_subwindows(Client& client, const xc::RedirectSubwindows& request)
{
    redirect_children(find_parent(client, request.window), client, request.update);
}

void unredirect_window(Client& client, const xc::UnredirectWindow& request)
{
    unredirect(find_to_redirect(client, request.window), client, request.update);
}

void unredirect_subwindows(Client& client, const xc::UnredirectSubwindows& request)
{
    unredirect_children(find_parent(client, request.window), client, request.update);
}

void create_region_from_border_clip(Client& client, const xc::CreateRegionFromBorderClip& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    // As on X.Org, a manually redirected window takes up none of its parent.
    client.create<xfixes::Region>(client.unused_id(request.region), client,
                                  window.storage() == dix::Storage::detached ? render::Region{} : window.clips.shown);
}

void name_window_pixmap(Client& client, const xc::NameWindowPixmap& request)
{
    auto& window = client.find<Window>(request.window, Access::read);
    const auto id = client.unused_id(request.pixmap);
    if (!window.has_own_buffer())
        throw x::BadMatch{};
    client.create<dix::Pixmap>(id, window);
}

Overlay& overlay_for(State& state, Client& client, x::Id window)
{
    dix::Screen& screen = client.find<Window>(window, Access::manage).screen();
    client.await([&](dix::Claims& claims) { claim_children(claims, screen.root()); });
    return *state.overlays[screen.index()];
}

xc::GetOverlayWindowReply get_overlay_window(State& state, Client& client, const xc::GetOverlayWindow& request)
{
    return {overlay_for(state, client, request.window).acquire(client).id()};
}

void release_overlay_window(State& state, Client& client, const xc::ReleaseOverlayWindow& request)
{
    overlay_for(state, client, request.window).release(client);
}

/// When a compositor leaves, any window may go back to the screen.
void claim_close_down(const State& state, dix::Claims& claims, const dix::Owner& owner)
{
    if (!owner.client)
        return;
    for (const auto& screen : owner.client->server().screens)
        if (has_redirected(*owner.client) || state.overlays[screen->index()]->is_used_by(*owner.client))
            claim_children(claims, screen->root());
}

} // namespace
} // namespace composite

void install_composite(Context& context)
{
    dix::Server& server = context.server;
    auto& state = context.attachments.get<composite::State>();
    for (const auto& screen : server.screens)
        state.overlays.push_back(std::make_unique<composite::Overlay>(*screen));
    state.subscriptions = {
        server.signals.window_adopted.subscribe(composite::inherit_redirection),
        server.signals.client_closing.subscribe(composite::end_redirections),
        server.signals.claiming_close_down.subscribe(std::bind_front(composite::claim_close_down, std::cref(state)))};

    dix::RequestTable& table = server.requests;
    table.on(composite::query_version);
    table.on(composite::redirect_window);
    table.on(composite::redirect_subwindows);
    table.on(composite::unredirect_window);
    table.on(composite::unredirect_subwindows);
    table.on(composite::create_region_from_border_clip);
    table.on(composite::name_window_pixmap);
    table.on(state, composite::get_overlay_window);
    table.on(state, composite::release_overlay_window);
}

} // namespace extensions
