#pragma once

#include <optional>
#include <string>
#include <vector>

namespace remote {

/// Holds the flags of the VNC server and of its web page.
struct Settings {
    /// This port number lets the kernel choose a free port.
    static constexpr int any_port = 0;
    /// This port number stands for 5900 plus the display number.
    static constexpr int port_of_display = -1;

    bool is_enabled() const { return rfb_port || web_port || !socket_path.empty(); }

    std::optional<int> rfb_port;
    std::optional<int> web_port;
    std::string socket_path;
    std::string password_file;
    /// The ports listen on this numeric address. If it is empty, or `is_local_only` is set, they listen on loopback.
    std::string address;
    bool is_local_only = false;
    bool is_view_only = false;
    /// Browsers may use these host names for the page, besides localhost and numeric addresses.
    std::vector<std::string> web_hosts;
    /// If this is empty, noVNC is looked for beside the executable and in /usr/share.
    std::string novnc_directory;
};

struct VideoSettings {
    /// There is no recording if this is empty.
    std::string file;
    bool is_only_for_failure = false;
};

} // namespace remote
