#include "dix/trace/tracer.hpp"

#include "dix/trace/printer.hpp"
#include "os/log.hpp"

#include <cstring>

#include <fmt/ranges.h>

namespace dix {
namespace {

using Kind = Description::Kind;

/// The fields that errors are about come early.
constexpr std::size_t most_kept_bytes = 512;

struct TracedClient {
    std::string name;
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

void collect_numbers(const Value& value, std::vector<const Value*>& numbers)
{
    if (value.member->shape == Description::Shape::number && !value.is_cut_short && !value.member->name.empty())
        numbers.push_back(&value);
    for (const Value& part : value.parts)
        collect_numbers(part, numbers);
}

/// The fields that hold the error's value; or, for an error without one, those that name resources.
/// No others are shown, so that keys and text stay out of the log.
std::string blame(const Value& request, const x::ErrorPacket& error, const Atoms& atoms)
{
    using enum Description::Meaning;
    constexpr std::array without_value{x::BadRequest::number,       x::BadMatch::number, x::BadAccess::number,
                                       x::BadAlloc::number,         x::BadName::number,  x::BadLength::number,
                                       x::BadImplementation::number};
    const bool has_value = std::ranges::count(without_value, error.code) == 0;
    const auto is_to_blame = [&](const Value& field) {
        const auto meaning = field.member->meaning;
        if (!has_value)
            return meaning == id && field.number != 0;
        const bool fits = error.code == x::BadValue::number  ? meaning != id && meaning != atom
                          : error.code == x::BadAtom::number ? meaning == atom
                                                             : meaning == id || error.value != 0;
        return fits && static_cast<std::uint32_t>(field.number) == error.value;
    };
    std::vector<const Value*> numbers;
    collect_numbers(request, numbers);
    std::vector<std::string> fields;
    for (const Value* field : numbers)
        if (is_to_blame(*field))
            fields.push_back(print_field(*field, atoms));
    if (fields.empty())
        return has_value ? fmt::format(", value {:#x}", error.value) : "";
    return fmt::format(", {}", fmt::join(fields, has_value ? " or " : " "));
}

} // namespace

Tracer::Tracer(Server& server, const os::Fd& file)
    : server_{server}, file_{file}, protocols_{server.requests.extensions()}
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
    client.attachments.get<TracedClient>().name =
        fmt::format("client {} ({}{}{})", ++clients_met_, program, program.empty() ? "" : ", ",
                    peer.credentials ? fmt::format("pid {}", peer.credentials->pid) : peer.describe());
    write(client, fmt::format("connects, with IDs from {:#x}", client.owner().base));
}

void Tracer::on_request(Client& client, wire::Bytes request)
{
    TracedClient& traced = client.attachments.get<TracedClient>();
    traced.request = with_short_header(request, most_kept_bytes);
    traced.sequence = client.sequence();
    if (file_) {
        const auto [major, minor] = client.opcodes();
        write(client, "request", layout_of(Kind::request, major, minor), with_short_header(request, request.size()));
    }
}

void Tracer::on_message(Client& client, wire::Bytes message)
{
    const auto [major, minor] = client.opcodes();
    if (message[0] == wire::error_code)
        on_error(client, message);
    else if (file_ && message[0] == wire::reply_code)
        write(client, "reply", layout_of(Kind::reply, major, minor), message);
    else if (file_ && message[0] == wire::generic_event_code)
        write(client, "event",
              layout_of(Kind::generic_event, message[1], wire::load<std::uint16_t>(&message[8], client.order())),
              message);
    else if (file_)
        write(client, message[0] & wire::Event::sent_flag ? "sent event" : "event", layout_of_event(message), message);
}

void Tracer::on_error(Client& client, wire::Bytes message)
{
    const auto error = x::ErrorPacket::load(message.data(), client.order());
    const TracedClient& traced = client.attachments.get<TracedClient>();
    const Layout request = layout_of(Kind::request, error.major_opcode, error.minor_opcode);
    std::string text = fmt::format("{} in {}", name_of_error(error.code), request.name);
    if (request.member && traced.sequence == client.sequence())
        text += blame(take_apart(*request.member, traced.request, client.order()), error, server_.atoms);
    write(client, fmt::format("#{} error {}", client.sequence(), text));
    os::log::debug("{}, from {}", text, traced.name);
}

void Tracer::write(Client& client, std::string_view what, const Layout& layout, wire::Bytes message)
{
    const std::string fields =
        layout.member ? print_fields(take_apart(*layout.member, message, client.order()), server_.atoms) : "";
    write(client, fmt::format("#{} {} {}{}", client.sequence(), what, layout.name, fields));
}

void Tracer::write(Client& client, std::string_view text)
{
    if (!file_ || has_failed_)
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
