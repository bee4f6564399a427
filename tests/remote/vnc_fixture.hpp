#pragma once

#include "tests/remote/viewer.hpp"
#include "tests/support/wait.hpp"

#include <random>

#include <gmock/gmock.h>

namespace test {

/// A server with VNC on a Unix socket, and a client of it.
struct VncServer {
    explicit VncServer(Words flags = {}, const Words& variables = {})
        : server{[&] {
                     flags.insert(flags.end(), {"-rfbunixpath", path, "-r"});
                     return flags;
                 }(),
                 variables}
    {}

    render::Size screen_size() const
    {
        const auto geometry = REPLY(client, get_geometry, client.root());
        return {geometry->width, geometry->height};
    }

    TemporaryDirectory directory;
    const std::string path = directory / "vnc";
    Server server;
    Client client{server};
};

/// Fills a part of a window with noise in so many colours, which is the same each time.
inline void draw_noise(const Client& client, xcb_window_t window, const render::Box& box, std::uint32_t colors,
                       int run_length = 1)
{
    std::minstd_rand random{colors + box.x1};
    std::vector<std::uint32_t> pixels(box.area());
    for (std::size_t at = 0; at < pixels.size(); ++at)
        pixels[at] = at % run_length == 0 ? random() % colors * 0x9e3779U & 0xffffff : pixels[at - 1];
    const auto gc = client.new_id();
    xcb_create_gc(client, gc, window, 0, nullptr);
    xcb_put_image(client, XCB_IMAGE_FORMAT_Z_PIXMAP, window, gc, box.width(), box.height(), box.x1, box.y1, 0, 24,
                  4 * pixels.size(), reinterpret_cast<const std::uint8_t*>(pixels.data()));
    xcb_free_gc(client, gc);
}

} // namespace test
