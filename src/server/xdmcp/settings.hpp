#pragma once

#include <chrono>
#include <optional>
#include <string>

/// The display's side of the X Display Manager Control Protocol: asking another machine for a login screen.
namespace server::xdmcp {

enum class Search { direct, indirect, broadcast };

struct Settings {
    /// Without one, XDMCP is off.
    std::optional<Search> search;
    std::string host;
    int port = 177;
    std::string from;
    bool once = false;
    std::string display_class = "MIT-unspecified";
    std::string display_id;

    /// The wait for an answer. It doubles with each try, up to 16 times this.
    std::chrono::milliseconds first_wait{2000};
    std::chrono::milliseconds keep_alive_interval{std::chrono::minutes{3}};
};

} // namespace server::xdmcp
