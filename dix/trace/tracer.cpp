#include "dix/trace/tracer.hpp"

#include "dix/trace/blame.hpp"
#include "dix/trace/printer.hpp"
#include "os/log.hpp"
#include "os/text.hpp"

#include <cstring>

#include <fmt/core.h>

namespace dix {
namespace {

using Kind = Description::Kind;

/// The fields that errors are about come early.
constexpr std::size_t most_kept_bytes = 512;

struct TracedClient {
    std::string name;
    bool is_chosen = false;
    /// The start of its latest request, and that request's number.
    std::vector<std::uint8_t> request;
    std::uint32_t sequence = 0;
};

/// Gives a big request the usual header, so that its fields are where the description has them.
std::vector<std::uint8_t> with_short_header(wire::Bytes request, std::size_t most)
{
    const wire::Bytes body = request.subspan(request[2] == 0 && request[3] == 0 ? 8 : 4);
    std::vector<std::uint8_t> bytes(4 + std::min(body.size(), most));
    std::copy_n(request.begin(), 4, bytes.begin());
    std::copy_n(body.begin(), bytes.size() - 4, bytes.begin() + 4);
    return bytes;
}

} // namespace

Tracer::Tracer(Server& server, const os::Fd& file, TraceSettings settings)
    : server_{server}, file_{file}, settings_{std::move(settings)}, protocols_{server.requests.extensions()}
{
    protocols_.push_back(&x::protocol);
    Traffic& traffic = server.dispatcher.traffic;
    subscriptions_ = {
        traffic.setup_reply.subscribe([this](Client& client, wire::Bytes) { on_setup_reply(client); }),
        traffic.request.subscribe(std::bind_front(&Tracer::on_request, this)),
        traffic.message.subscribe(std::bind_front(&Tracer::on_message, this)),
        server.signals.client_closing.subscribe([this](Client& client) { write(client, "leaves"); }),
    };
}

void Tracer::on_setup_reply(Client& client)
{
    const os::Peer& peer = client.peer();
    const std::string program = os::log::printable(peer.program());
    TracedClient& traced = client.attachments.get<TracedClient>();
    traced.is_chosen =
        settings_.clients.empty() || std::ranges::any_of(settings_.clients, [&](const auto& chosen) {
            return chosen == program || (peer.credentials && os::to_integer(chosen) == peer.credentials->pid);
        });
    traced.name = fmt::format("client {} ({}{}{})", ++clients_met_, program, program.empty() ? "" : ", ",
                              peer.credentials ? fmt::format("pid {}", peer.credentials->pid) : peer.describe());
    write(client, fmt::format("connects, with IDs from {:#x}", client.owner().base));
}

void Tracer::on_request(Client& client, wire::Bytes request)
{
    TracedClient& traced = client.attachments.get<TracedClient>();
    traced.request = with_short_header(request, most_kept_bytes);
    traced.sequence = client.sequence();
    if (!file_ || !traced.is_chosen)
        return;
    const auto [major, minor] = client.opcodes();
    const Layout layout = layout_of(Kind::request, major, minor);
    const bool is_wanted = is_chosen(layout.name);
    if (is_wanted)
        write(client, "request", layout, with_short_header(request, request.size()));
    constexpr std::size_t event_offset = 12;
    if (major == x::SendEvent::major_opcode && traced.request.size() == event_offset + wire::Event{}.bytes.size()) {
        const wire::Bytes event = wire::Bytes{traced.request}.subspan(event_offset);
        if (const Layout carried = layout_of_event(event); is_wanted || is_chosen(carried.name))
            write(client, "sends event", carried, event);
    }
}

void Tracer::on_message(Client& client, wire::Bytes message)
{
    if (message[0] == wire::error_code)
        return on_error(client, message);
    if (!file_ || !client.attachments.get<TracedClient>().is_chosen)
        return;
    const auto write_if_chosen = [&](std::string_view what, const Layout& layout) {
        if (is_chosen(layout.name))
            write(client, what, layout, message);
    };
    const auto [major, minor] = client.opcodes();
    if (message[0] == wire::reply_code)
        write_if_chosen("reply", layout_of(Kind::reply, major, minor));
    else if (message[0] == wire::generic_event_code)
        write_if_chosen("event", layout_of(Kind::generic_event, message[1],
                                           wire::load<std::uint16_t>(&message[8], client.order())));
    else
        write_if_chosen(message[0] & wire::Event::sent_flag ? "sent event" : "event", layout_of_event(message));
}

bool Tracer::is_chosen(std::string_view message_name) const
{
    const std::size_t colon = message_name.find(':');
    return settings_.messages.empty() || std::ranges::any_of(settings_.messages, [&](const std::string& chosen) {
               return os::is_keyword(chosen, message_name) ||
                      (colon != std::string_view::npos && (os::is_keyword(chosen, message_name.substr(0, colon)) ||
                                                           os::is_keyword(chosen, message_name.substr(colon + 1))));
           });
}

void Tracer::on_error(Client& client, wire::Bytes message)
{
    const auto error = x::ErrorPacket::load(message.data(), client.order());
    const TracedClient& traced = client.attachments.get<TracedClient>();
    const Layout request = layout_of(Kind::request, error.major_opcode, error.minor_opcode);
    std::string text = fmt::format("{} in {}", name_of_error(error.code), request.name);
    if (request.member && traced.sequence == client.sequence())
        text += blame(take_apart(*request.member, traced.request, client.order()), error, name_of_error(error.code),
                      server_.atoms);
    if (is_chosen(request.name))
        write(client, fmt::format("#{} error {}", client.sequence(), text));
    errors_.add(fmt::format("{}, from {}", text, traced.name));
}

void Tracer::write(Client& client, std::string_view what, const Layout& layout, wire::Bytes message)
{
    const std::string fields = layout.member ? print_fields(take_apart(*layout.member, message, client.order()),
                                                            server_.atoms, settings_.prints_whole)
                                             : "";
    write(client, fmt::format("#{} {} {}{}", client.sequence(), what, layout.name, fields));
}

void Tracer::write(Client& client, std::string_view text)
{
    if (!file_ || has_failed_ || !client.attachments.get<TracedClient>().is_chosen)
        return;
    const std::chrono::duration<double> time = os::Clock::now() - start_;
    has_failed_ = !file_.write_all(
        fmt::format("{:.6f} {} {}\n", time.count(), client.attachments.get<TracedClient>().name, text));
    if (has_failed_)
        os::log::error("-trace: cannot write, so the trace ends here: {}", std::strerror(errno));
}

Tracer::Layout Tracer::layout_in(const wire::Protocol& protocol, Kind kind, int number, int detail)
{
    const auto* member = descriptions_.try_emplace(&protocol, protocol).first->second.find(kind, number, detail);
    return {fmt::format("{}{}{}", protocol.name, protocol.name.empty() ? "" : ":",
                        member ? member->name : fmt::format("unknown({})", number)),
            member};
}

Tracer::Layout Tracer::layout_of(Kind kind, int major_opcode, int number)
{
    const auto& extensions = server_.requests.extensions();
    const auto found = std::ranges::find(extensions, major_opcode, &wire::Protocol::major_opcode);
    return found == extensions.end() ? layout_in(x::protocol, kind, major_opcode) : layout_in(**found, kind, number);
}

Tracer::Layout Tracer::layout_of_event(wire::Bytes event)
{
    const int code = event[0] & ~wire::Event::sent_flag;
    const auto found = std::ranges::find_if(
        protocols_, [&](const wire::Protocol* protocol) { return protocol->event_layout(code, event[1]).has_value(); });
    return layout_in(found == protocols_.end() ? x::protocol : **found, Kind::event, code, event[1]);
}

std::string Tracer::name_of_error(int code) const
{
    for (const wire::Protocol* protocol : protocols_)
        if (const std::string_view name = protocol->error_name(code); !name.empty())
            return fmt::format("Bad{}", name);
    return fmt::format("error {}", code);
}

} // namespace dix
