#include "src/xebecctl/display.hpp"

#include "src/xebecctl/servers.hpp"

#include <fmt/core.h>
#include <xcb/xcbext.h>

namespace xebecctl {
namespace {

std::string choose_display(const std::optional<std::string>& name, std::span<const RunningServer> servers)
{
    if (const char* const variable = std::getenv("DISPLAY"); name || (variable && *variable))
        return name ? *name : variable;
    if (servers.size() != 1)
        throw std::runtime_error{servers.empty() ? "DISPLAY is not set, and this user has no server"
                                                 : "this user has several servers: choose one with --display"};
    return servers.front().fact("display");
}

} // namespace

Display::Display(const std::optional<std::string>& name)
{
    const std::vector<RunningServer> servers = find_servers();
    const std::string display = choose_display(name, servers);
    for (const RunningServer& server : servers)
        if (server.fact("display") == display.substr(0, display.find('.')) && !server.fact("xauthority").empty())
            ::setenv("XAUTHORITY", server.fact("xauthority").c_str(), 1);

    int index = 0;
    connection_.reset(xcb_connect(display.c_str(), &index));
    if (xcb_connection_has_error(*this))
        throw std::runtime_error{fmt::format("cannot connect to the display \"{}\"", display)};
    auto screens = xcb_setup_roots_iterator(xcb_get_setup(*this));
    for (; index > 0; --index)
        xcb_screen_next(&screens);
    screen_ = screens.data;
}

render::Box Display::bounds() const
{
    const auto geometry = reply(xcb_get_geometry_reply, xcb_get_geometry(*this, root()), "cannot measure the screen");
    return {0, 0, geometry->width, geometry->height};
}

void Display::require(xcb_extension_t& extension) const
{
    const auto* const data = xcb_get_extension_data(*this, &extension);
    require_connection();
    if (!data->present)
        throw std::runtime_error{fmt::format("the server lacks the {} extension", extension.name)};
}

void Display::check(xcb_void_cookie_t cookie, const std::string& failure) const
{
    settle(Owned<xcb_generic_error_t>{xcb_request_check(*this, cookie)}, failure);
}

void Display::require_connection() const
{
    if (xcb_connection_has_error(*this))
        throw std::runtime_error{"the server has closed the connection"};
}

void Display::settle(const Owned<xcb_generic_error_t>& error, const std::string& failure) const
{
    require_connection();
    if (error)
        throw std::runtime_error{failure};
}

} // namespace xebecctl
