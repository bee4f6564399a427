#include "dix/protocol/ge.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

x::ge::QueryVersionReply query_version(dix::Client&, const x::ge::QueryVersion& request)
{
    if (request.client_major_version < 1)
        throw x::BadRequest{};
    return {1, 0};
}

} // namespace

void install_ge(input::Input& input)
{
    input.server.requests.on(query_version);
}

} // namespace extensions
