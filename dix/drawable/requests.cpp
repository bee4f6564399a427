#include "dix/requests.hpp"

#include "dix/draw/images.hpp"
#include "dix/drawable/pixmap.hpp"
#include "dix/server.hpp"

namespace dix {
namespace {

void create_pixmap(Client& client, const x::CreatePixmap& request)
{
    const auto id = client.unused_id(request.pid);
    Screen& screen = client.find<Drawable>(request.drawable, Access::inspect).screen();
    require_pixmap_format(screen, {request.width, request.height}, request.depth);
    client.create<Pixmap>(id, screen, screen.renderer().allocate({request.width, request.height}, request.depth));
}

void free_pixmap(Client& client, const x::FreePixmap& request)
{
    client.destroy<Pixmap>(request.pixmap);
}

} // namespace

void add_pixmap_requests(RequestTable& table)
{
    table.on(create_pixmap);
    table.on(free_pixmap);
}

} // namespace dix
