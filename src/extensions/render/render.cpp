#include "dix/protocol/render.hpp"

#include "src/extensions/extensions.hpp"
#include "src/extensions/render/requests.hpp"
#include "src/extensions/version.hpp"

namespace extensions {
namespace {

x::render::QueryVersionReply query_render_version(dix::Client&, const x::render::QueryVersion& request)
{
    return lesser_version<x::render::QueryVersionReply>({request.client_major_version, request.client_minor_version},
                                                        {0, 11});
}

} // namespace

void install_render(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(query_render_version);
    xrender::add_format_requests(context.server);
    xrender::add_picture_requests(context.server);
    xrender::add_gradient_requests(table);
    xrender::add_drawing_requests(table);
    xrender::add_glyph_requests(table);
    xrender::add_cursor_requests(table);
}

} // namespace extensions
