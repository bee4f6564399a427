#include "input/core/core.hpp"
#include "input/input.hpp"

namespace input {
namespace {

x::QueryKeymapReply query_keymap(Input& input, dix::Client& client, const x::QueryKeymap&)
{
    return {bytes_of(input.keyboard_for(client).down)};
}

} // namespace

void add_keyboard_requests(Input& input)
{
    input.server.requests.on(input, query_keymap);
}

} // namespace input
