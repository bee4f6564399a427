#include "tests/fuzz/referee.hpp"

#include "dix/trace/value.hpp"
#include "src/extensions/xf86vidmode/requests.hpp"
#include "tests/fuzz/target.hpp"

#include <fmt/core.h>

namespace fuzz {
namespace {

constexpr std::size_t shortest_message = 32;
/// Taking longer ones apart would be most of the fuzzer's work.
constexpr std::size_t longest_dissected = 1024;

[[noreturn]] void blame(const dix::Client& client, std::string_view fault)
{
    const auto [major, minor] = client.opcodes();
    const RequestKind* kind = Catalogue::get().find(major, minor);
    fail(fmt::format("after request {}.{} ({}): {}", major, minor, kind ? kind->layout->name : "unknown", fault));
}

} // namespace

Referee::Referee(dix::Server& server)
    : subscription_{server.dispatcher.traffic.message.subscribe(std::bind_front(&Referee::check, this))}
{}

void Referee::check(const dix::Client& client, wire::Bytes message)
{
    if (message.size() < shortest_message)
        blame(client, "a message is too short");
    const int kind = message[0] & ~wire::Event::sent_flag;
    const bool has_length = message[0] == wire::reply_code || kind == wire::generic_event_code;
    const wire::Count words = has_length ? wire::load<std::uint32_t>(&message[4], client.order()) : 0;
    if (message.size() != shortest_message + 4 * words)
        blame(client, fmt::format("a message of kind {} is not as long as it says", kind));
    if (message[0] == wire::error_code && message[1] == x::BadImplementation::number)
        blame(client, "BadImplementation");
    if (message[0] == wire::reply_code && message.size() <= longest_dissected)
        check_reply(client, message);
}

void Referee::check_reply(const dix::Client& client, wire::Bytes message)
{
    const RequestKind* kind = Catalogue::get().find(client.opcodes().first, client.opcodes().second);
    if (!kind || !kind->reply)
        blame(client, "a reply to a request that has none");
    // The description has only the layouts of VidMode 2.
    const auto* version = client.attachments.find<extensions::vidmode::ClientVersion>();
    if (kind->protocol == &x::xf86vidmode::protocol && (!version || version->major < 2))
        return;
    const dix::Value reply = dix::take_apart(*kind->reply, message, client.order());
    if (reply.is_cut_short)
        blame(client, "the reply counts more than it holds");
    for (const dix::Value& field : reply.parts)
        replied[field.member->name] = field.number;
}

} // namespace fuzz
