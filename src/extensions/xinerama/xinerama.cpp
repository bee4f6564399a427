#include "dix/protocol/xinerama.hpp"

#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/layout.hpp"

/// RANDR's monitors, in an older form.
namespace extensions {
namespace {

namespace xinerama = x::xinerama;

std::vector<x::randr::MonitorInfo> heads(dix::Client& client)
{
    return monitors_of(randr::Layout::of(*client.server().screens.front()), true);
}

xinerama::QueryVersionReply query_xinerama_version(dix::Client&, const xinerama::QueryVersion&)
{
    return {1, 1};
}

xinerama::GetStateReply get_state(dix::Client& client, const xinerama::GetState& request)
{
    return {heads(client).empty() ? 0 : 1, client.find<dix::Window>(request.window, dix::Access::inspect).id()};
}

xinerama::GetScreenCountReply get_screen_count(dix::Client& client, const xinerama::GetScreenCount& request)
{
    return {static_cast<int>(heads(client).size()),
            client.find<dix::Window>(request.window, dix::Access::inspect).id()};
}

xinerama::GetScreenSizeReply get_screen_size(dix::Client& client, const xinerama::GetScreenSize& request)
{
    render::Size size = client.find<dix::Window>(request.window, dix::Access::inspect).screen().root().size();
    if (const auto all = heads(client); all.size() > 1 && request.screen < all.size())
        size = {all[request.screen].width, all[request.screen].height};
    return {static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height), request.window,
            request.screen};
}

xinerama::IsActiveReply is_active(dix::Client& client, const xinerama::IsActive&)
{
    return {heads(client).empty() ? 0U : 1U};
}

xinerama::QueryScreensReply query_screens(dix::Client& client, const xinerama::QueryScreens&)
{
    xinerama::QueryScreensReply reply;
    for (const auto& head : heads(client))
        reply.screen_info.push_back({head.x, head.y, head.width, head.height});
    return reply;
}

} // namespace

void install_xinerama(Context& context)
{
    // These requests name no screen, so on a server with several they could not be answered truly for all.
    if (context.server.screens.size() > 1)
        return;
    dix::RequestTable& table = context.server.requests;
    table.on(query_xinerama_version);
    table.on(get_state);
    table.on(get_screen_count);
    table.on(get_screen_size);
    table.on(is_active);
    table.on(query_screens);
}

} // namespace extensions
