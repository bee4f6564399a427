#pragma once

#include "os/signal.hpp"
#include "src/server/xdmcp/negotiation.hpp"

namespace dix {
class Client;
class Server;
} // namespace dix

namespace server::xdmcp {

/// Represents a login session from a display manager. It admits the manager, and lasts as long as the manager's first
/// connection.
class Session : os::Pinned {
public:
    Session(dix::Server& server, const Settings& settings, std::span<const Route> routes, int display);

    /// Returns how the session ended, or nothing while it is still going on.
    std::optional<Outcome> outcome() const { return negotiation_.outcome(); }

private:
    void admit(const std::string& cookie, const Address& manager);
    void on_setup_reply(const dix::Client& client);

    dix::Server& server_;
    Negotiation negotiation_;

    /// This pointer is only compared, never dereferenced, and is cleared when that client disconnects.
    const dix::Client* first_connection_ = nullptr;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace server::xdmcp
