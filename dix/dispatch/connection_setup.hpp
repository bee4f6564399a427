#pragma once

#include "dix/protocol/xproto.hpp"
#include "os/connection.hpp"
#include "os/event_loop.hpp"

#include <list>

namespace dix {

class Server;

/// Accepts connections and reads their set-up messages.
/// It outlives server resets, so a client that connects during one waits a moment and is then served.
class ConnectionSetup : os::Pinned {
public:
    ConnectionSetup(os::EventLoop& loop, std::span<const os::Fd> listeners, std::chrono::seconds time_to_connect);

    /// Admits or refuses each pending connection whose set-up message is complete.
    void admit_into(Server& server);

private:
    struct PendingConnection {
        PendingConnection(ConnectionSetup& connection_setup, os::Fd socket);

        os::Connection connection;
        std::optional<os::Watch> watch;
        os::Timer patience;
        wire::Order order = wire::Order::native;
        std::optional<x::SetupRequest> request;
    };

    void accept_from(int listener);
    void read_from(PendingConnection& pending);
    void turn_away(const PendingConnection& pending, std::string_view reason);
    void dismiss(const PendingConnection& pending);
    static void admit(PendingConnection& pending, Server& server);

    os::EventLoop& loop_;
    std::chrono::seconds time_to_connect_;
    std::list<os::Watch> listeners_;
    std::list<PendingConnection> pending_;
    /// This descriptor is given up for a moment when descriptors run out, so that a connection can be accepted and
    /// closed.
    os::Fd spare_descriptor_;
};

} // namespace dix
