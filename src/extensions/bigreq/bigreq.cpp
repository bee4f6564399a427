#include "dix/protocol/bigreq.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

x::bigreq::EnableReply enable(dix::Client& client, const x::bigreq::Enable&)
{
    client.allow_big_requests();
    return {dix::RequestStream::longest_big_request};
}

} // namespace

void install_bigreq(input::Input& input)
{
    input.server.requests.on(enable);
}

} // namespace extensions
