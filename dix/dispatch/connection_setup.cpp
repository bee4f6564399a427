#include "dix/dispatch/connection_setup.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "dix/server.hpp"
#include "os/log.hpp"
#include "os/out_of_memory.hpp"

#include <cerrno>

#include <fcntl.h>
#include <sys/socket.h>

namespace dix {
namespace {

/// Anyone can connect, so those who have not yet shown a cookie must not be able to take every descriptor.
constexpr std::size_t most_pending = 2048;
constexpr int accepts_per_round = 64;

os::Fd open_spare()
{
    return os::Fd{::open("/", O_PATH | O_CLOEXEC)};
}

void refuse(os::Connection& connection, wire::Order order, const std::string& reason)
{
    os::log::warning("refused {}: {}", connection.peer().describe(), reason);
    // Clients print the reason as it is.
    const std::string line = reason + '\n';
    const auto length = static_cast<int>(wire::round_up(line.size(), 4) / 4);
    wire::Writer out{connection.output(), order};
    x::SetupFailed{.protocol_major_version = protocol_major_version, .length = length, .reason = line}.encode(out);
    out.align(4);
    out.finish();
    connection.flush();
}

} // namespace

ConnectionSetup::PendingConnection::PendingConnection(ConnectionSetup& connection_setup, os::Fd socket)
    : connection{std::move(socket)},
      patience{connection_setup.loop_, [this, &connection_setup] {
                   connection_setup.turn_away(*this, "it has not finished connecting (see -to)");
               }}
{
    watch.emplace(connection_setup.loop_, connection.descriptor(),
                  [this, &connection_setup](os::Readiness) { connection_setup.read_from(*this); });
    patience.start(connection_setup.time_to_connect_);
}

ConnectionSetup::ConnectionSetup(os::EventLoop& loop, std::span<const os::Fd> listeners,
                                 std::chrono::seconds time_to_connect)
    : loop_{loop}, time_to_connect_{time_to_connect}, spare_descriptor_{open_spare()}
{
    for (const os::Fd& listener : listeners)
        listeners_.emplace_back(loop, listener.get(), [this, socket = listener.get()](auto) { accept_from(socket); });
}

void ConnectionSetup::accept_from(int listener)
{
    const auto accept = [&] { return os::Fd{::accept4(listener, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)}; };
    for (int i = 0; i < accepts_per_round; ++i) {
        if (os::Fd socket = accept()) {
            pending_.emplace_back(*this, std::move(socket));
            if (pending_.size() > most_pending)
                turn_away(pending_.front(), "too many others are connecting");
            continue;
        }
        if (errno == EMFILE || errno == ENFILE) {
            spare_descriptor_ = {};
            if (accept())
                os::log::warning("refused a client: the server is out of file descriptors");
            spare_descriptor_ = open_spare();
        }
        return;
    }
}

void ConnectionSetup::read_from(PendingConnection& pending)
{
    if (!os::unless_out_of_memory([&] { pending.connection.receive(); }))
        return dismiss(pending);
    os::ByteQueue& input = pending.connection.input();
    const wire::Bytes bytes = input.bytes();
    if (!bytes.empty()) {
        if (bytes[0] != 'l' && bytes[0] != 'B')
            return dismiss(pending);
        const auto endian = bytes[0] == 'l' ? std::endian::little : std::endian::big;
        pending.order = endian == std::endian::native ? wire::Order::native : wire::Order::swapped;
    }
    try {
        wire::Reader in{bytes, pending.order};
        pending.request = x::SetupRequest::decode(in);
        input.consume(bytes.size() - in.remaining());
        pending.watch.reset();
        pending.patience.stop();
    } catch (const x::BadLength&) {
        if (pending.connection.ended())
            dismiss(pending);
    } catch (const std::bad_alloc&) {
        dismiss(pending);
        throw;
    }
}

void ConnectionSetup::turn_away(const PendingConnection& pending, std::string_view reason)
{
    os::log::warning("disconnecting {}: {}", pending.connection.peer().describe(), reason);
    dismiss(pending);
}

void ConnectionSetup::dismiss(const PendingConnection& pending)
{
    pending_.remove_if([&](const PendingConnection& entry) { return &entry == &pending; });
}

void ConnectionSetup::admit_into(Server& server)
{
    if (server.dispatcher.is_grabbed())
        return;
    for (auto pending = pending_.begin(); pending != pending_.end();) {
        if (pending->request) {
            os::unless_out_of_memory([&] { admit(*pending, server); });
            pending = pending_.erase(pending);
        } else {
            ++pending;
        }
    }
}

void ConnectionSetup::admit(PendingConnection& pending, Server& server)
{
    const x::SetupRequest& request = *pending.request;
    os::Connection& connection = pending.connection;
    if (request.protocol_major_version != protocol_major_version || request.protocol_minor_version != 0)
        return refuse(connection, pending.order, "Protocol version mismatch");
    if (const auto reason = server.access.refusal(connection.peer(), request.authorization_protocol_name,
                                                  request.authorization_protocol_data))
        return refuse(connection, pending.order, *reason);
    const std::optional<int> most = server.settings.limits.clients;
    Owner* owner = most && std::ssize(server.dispatcher.clients()) >= *most ? nullptr : server.resources.add_owner();
    if (!owner)
        return refuse(connection, pending.order, "Maximum number of clients reached");
    server.dispatcher.add_client(
        *owner, std::move(connection), pending.order,
        request.authorization_protocol_name == cookie_protocol ? request.authorization_protocol_data : "");
}

} // namespace dix
