#include "src/extensions/dri3/syncobj.hpp"

#include "dix/drawable/drawable.hpp"
#include "src/extensions/dri3/requests.hpp"

namespace extensions::dri3 {
namespace {

void import_syncobj(Client& client, const xd::ImportSyncobj& request)
{
    const auto id = client.unused_id(request.syncobj);
    const dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    auto timeline = device_of(client, screen).import_timeline(request.syncobj_fd);
    if (!timeline)
        throw x::BadValue{0};
    client.create<Syncobj>(id, client, std::move(timeline));
}

void free_syncobj(Client& client, const xd::FreeSyncobj& request)
{
    client.destroy<Syncobj>(request.syncobj);
}

} // namespace

bool offers_syncobjs(const dix::Server& server)
{
    return std::ranges::any_of(server.screens, [](const auto& screen) {
        const dix::RenderDevice* device = screen->display().render_device();
        return device && device->has_timelines();
    });
}

void add_syncobj_requests(dix::RequestTable& table)
{
    table.on(import_syncobj);
    table.on(free_syncobj);
}

} // namespace extensions::dri3
