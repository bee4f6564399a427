#include "dix/protocol/ge.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

x::ge::QueryVersionReply query_ge_version(dix::Client&, const x::ge::QueryVersion&)
{
    return {1, 0};
}

} // namespace

void install_ge(Context& context)
{
    context.server.requests.on(query_ge_version);
}

} // namespace extensions
