#pragma once

#include "os/signal.hpp"
#include "src/server/xdmcp/negotiation.hpp"

namespace dix {
class Client;
class Server;
} // namespace dix

namespace server::xdmcp {

/// A login session from a display manager. It lets the manager in, and lasts as long as its first connection.
class Session : os::Pinned {
public:
    Session(dix::Server& server, const Settings& settings, std::span<const Route> routes, int display);

    /// Empty until it is over.
    std::optional<Outcome> outcome() const { return negotiation_.outcome(); }

private:
    void admit(const std::string& cookie, const Address& manager);
    void on_setup_reply(const dix::Client& client);

    dix::Server& server_;
    Negotiation negotiation_;

    /// Only compared, and forgotten when that client closes.
    const dix::Client* first_connection_ = nullptr;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace server::xdmcp
