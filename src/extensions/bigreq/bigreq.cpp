#include "dix/protocol/bigreq.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

x::bigreq::EnableReply enable(dix::Client& client, const x::bigreq::Enable&)
{
    const std::uint32_t longest = client.server().settings.limits.request_length;
    client.allow_big_requests(longest);
    return {longest};
}

} // namespace

void install_bigreq(Context& context)
{
    context.server.requests.on(enable);
}

} // namespace extensions
