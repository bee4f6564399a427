#include "dix/drawable/drawable.hpp"
#include "dix/protocol/over_limit.hpp"
#include "src/extensions/dri3/requests.hpp"
#include "src/extensions/dri3/syncobj.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/layout.hpp"
#include "src/extensions/version.hpp"

#include <fcntl.h>

namespace extensions::dri3 {
namespace {

xd::QueryVersionReply query_version(Client& client, const xd::QueryVersion& request)
{
    return lesser_version<xd::QueryVersionReply>({request.major_version, request.minor_version},
                                                 {1, offers_syncobjs(client.server()) ? 4U : 3U});
}

xd::OpenReply open(Client& client, const xd::Open& request)
{
    dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    const auto& providers = randr::Layout::of(screen).providers;
    const auto provider = request.provider == x::none
                              ? providers.begin()
                              : std::ranges::find(providers, request.provider, &dix::Resource::id);
    if (provider == providers.end())
        throw x::BadValue{request.provider};
    const dix::RenderDevice& device = device_of(client, screen);
    if (provider == providers.begin())
        return {.nfd = 1, .device_fd = opened(device.open())};
    os::Fd node{::open((*provider)->card.render_node.c_str(), O_RDWR | O_CLOEXEC)};
    if (!node)
        throw x::BadMatch{};
    return {.nfd = 1, .device_fd = std::move(node)};
}

} // namespace

dix::RenderDevice& device_of(const Client& client, const dix::Screen& screen)
{
    dix::RenderDevice* device = screen.display().render_device();
    if (!device || !client.peer().credentials)
        throw x::BadMatch{};
    return *device;
}

os::Fd opened(os::Fd file)
{
    if (!file)
        throw dix::OverLimit{"the server's open files"};
    return file;
}

} // namespace extensions::dri3

namespace extensions {

void install_dri3(Context& context)
{
    if (std::ranges::none_of(context.server.screens,
                             [](const auto& screen) { return screen->display().render_device(); }))
        return;
    dix::RequestTable& table = context.server.requests;
    table.on(dri3::query_version);
    table.on(dri3::open);
    dri3::add_buffer_requests(context);
    dri3::add_fence_requests(context);
    if (dri3::offers_syncobjs(context.server))
        dri3::add_syncobj_requests(table);
}

} // namespace extensions
