#include "src/remote/service.hpp"

#include "os/read_file.hpp"
#include "src/remote/audience.hpp"

#include <fmt/core.h>

namespace remote {
namespace {

constexpr int first_vnc_port = 5900;
constexpr std::size_t password_length = 8;
constexpr std::size_t token_length = 24;

} // namespace

Service::Service(const Settings& settings, int display) : settings_{settings}, display_{display}
{
    try {
        if (!settings.password_file.empty())
            passwords_ = Passwords::from_file(settings.password_file);
    } catch (const os::BadFile& failure) {
        throw std::runtime_error{fmt::format("-rfbauth {}", failure.what())};
    }
    const std::string address = settings.is_local_only ? "" : settings.address;
    if (const auto port = settings.rfb_port) {
        port_ = Listeners::on_port("-rfbport", address,
                                   port == Settings::port_of_display ? first_vnc_port + display : *port);
        directions_.vnc_address = port_.host_and_port;
        if (!passwords_)
            passwords_.emplace(directions_.vnc_password = random_text(password_length));
    }
    if (!settings.socket_path.empty()) {
        path_ = Listeners::on_path("-rfbunixpath", settings.socket_path);
        directions_.vnc_socket = path_.file.get();
    }
    if (settings.web_port) {
        WebSocket::load_library();
        site_.emplace(settings, random_text(token_length));
        web_ = Listeners::on_port("-webport", address, *settings.web_port);
        directions_.url = fmt::format("http://{}/#token={}", web_.host_and_port, site_->token());
    }
}

os::Subscription Service::serve(input::Input& input, bool ends_with_last_client)
{
    const auto audience = std::make_shared<Audience>(input, fmt::format("Xebec :{}", display_), ends_with_last_client);
    const auto listen = [&](const Listeners& listeners, const Site* site, bool needs_password) {
        for (const os::Fd& socket : listeners.sockets)
            audience->listen(socket, {site, needs_password ? &*passwords_ : nullptr, settings_.is_view_only});
    };
    listen(port_, nullptr, true);
    listen(path_, nullptr, !settings_.password_file.empty());
    listen(web_, site_ ? &*site_ : nullptr, false);
    return audience;
}

} // namespace remote
