#include "os/text.hpp"
#include "src/remote/net/listeners.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

int port_number(std::string_view text)
{
    const auto port = os::to_integer<std::uint16_t>(text);
    if (text != "auto" && port.value_or(0) == 0)
        throw Expected{"a port from 1 to 65535, or auto"};
    return port ? *port : remote::Settings::any_port;
}

/// As on Xvnc, -1 stands for no port, and 0 for the display's own.
void set_rfb_port(Options& options, Values values)
{
    const std::string_view text = values[0];
    if (text == "-1")
        options.remote.rfb_port.reset();
    else
        options.remote.rfb_port = text == "0" ? remote::Settings::port_of_display : port_number(text);
}

void set_interface(Options& options, Values values)
{
    if (!remote::is_numeric_address(values[0]))
        throw Expected{"a numeric address, such as 192.0.2.7, or 0.0.0.0 for all"};
    options.remote.address = values[0];
}

// clang-format off
constexpr Flag remote_table[] = {
    {"-webport", "PORT", "show the screen in a browser, and print the URL; auto takes a free port",
     [](Options& o, Values v) { o.remote.web_port = port_number(v[0]); }},
    {"-rfbport", "PORT", "serve VNC, with a password; 0 is 5900 plus the display number", set_rfb_port},
    {"-rfbunixpath", "PATH", "serve VNC on a Unix socket of this user's own", [](Options& o, Values v) { o.remote.socket_path = not_empty(v[0]); }},
    {"-rfbauth", "FILE", "take the VNC password from vncpasswd's FILE (print a random one)",
     [](Options& o, Values v) { o.remote.password_file = not_empty(v[0]); }},
    {"-interface", "ADDRESS", "listen on this address (loopback)", set_interface},
    {"-localhost", "", "listen on loopback, whatever -interface says", [](Options& o, Values) { o.remote.is_local_only = true; }},
    {"-viewonly", "", "let viewers only watch", [](Options& o, Values) { o.remote.is_view_only = true; }},
    {"-webhost", "NAME", "let browsers use this host name too, as behind a proxy",
     [](Options& o, Values v) { o.remote.web_hosts.push_back(not_empty(v[0])); }},
    {"-novnc", "DIR", "where noVNC is (beside the server, or /usr/share/novnc)", [](Options& o, Values v) { o.remote.novnc_directory = not_empty(v[0]); }},
};
// clang-format on

} // namespace

Group remote_flags()
{
    return {"Live view", remote_table};
}

} // namespace server::flags
