#include "src/server/xdmcp/session.hpp"

#include "dix/server.hpp"

namespace server::xdmcp {

Session::Session(dix::Server& server, const Settings& settings, std::span<const Route> routes, int display)
    : server_{server}, negotiation_{server.loop, settings, routes, display, std::bind_front(&Session::admit, this)}
{
    subscriptions_ = {
        server.access.session_cookie_shown.subscribe([this] { newcomer_has_cookie_ = true; }),
        server.dispatcher.traffic.greeting.subscribe([this](const dix::Client& client, auto) { on_greeting(client); }),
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
    has_cookie_ = !cookie.empty();
    server_.access.session_cookie = cookie;
    if (!has_cookie_)
        server_.access.add_host({manager.is_ipv6() ? x::Family::internet6 : x::Family::internet, manager.host()});
}

void Session::on_greeting(const dix::Client& client)
{
    const bool is_manager = std::exchange(newcomer_has_cookie_, false) || !has_cookie_;
    if (is_manager && negotiation_.awaits_connection()) {
        first_connection_ = &client;
        negotiation_.note_connection();
    }
}

} // namespace server::xdmcp
