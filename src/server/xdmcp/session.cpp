#include "src/server/xdmcp/session.hpp"

#include "dix/server.hpp"

namespace server::xdmcp {

Session::Session(dix::Server& server, const Settings& settings, std::span<const Route> routes, int display)
    : server_{server}, negotiation_{server.loop, settings, routes, display, std::bind_front(&Session::admit, this)}
{
    subscriptions_ = {

        server.dispatcher.traffic.setup_reply.subscribe(
            [this](const dix::Client& client, auto) { on_setup_reply(client); }),
        server.signals.client_closing.subscribe([this](const dix::Client& client) {
            if (&client != first_connection_)
                return;
            first_connection_ = nullptr;
            negotiation_.note_disconnection();
        }),
    };
}

void Session::admit(const std::string& cookie, const Address& manager)
{

    server_.access.session_cookie = cookie;
    if (cookie.empty())
        server_.access.add_host({manager.is_ipv6() ? x::Family::internet6 : x::Family::internet, manager.host()});
}

void Session::on_setup_reply(const dix::Client& client)
{
    const std::string& cookie = server_.access.session_cookie;
    const bool is_manager = cookie.empty() || dix::same_secret(cookie, client.cookie);
    if (is_manager && negotiation_.awaits_connection()) {
        first_connection_ = &client;
        negotiation_.note_connection();
    }
}

} // namespace server::xdmcp
