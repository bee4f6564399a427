#include "src/extensions/extensions.hpp"
#include "src/extensions/xv/port.hpp"

namespace extensions {
namespace {

x::xv::QueryExtensionReply query_xv_version(dix::Client&, const x::xv::QueryExtension&)
{
    return {2, 2};
}

} // namespace

void install_xv(Context& context)
{
    context.server.requests.on(query_xv_version);
    xv::add_port_requests(context.server);
    xv::add_image_requests(context.server.requests);
}

} // namespace extensions
