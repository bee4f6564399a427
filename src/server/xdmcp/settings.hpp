#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

/// This is the display's side of the X Display Manager Control Protocol, which asks another machine for a login screen.
namespace server::xdmcp {

enum class Search { direct, indirect, broadcast, multicast };

/// A DES key is one zero byte, followed by the key's 56 bits.
using Key = std::array<std::uint8_t, 8>;

struct Settings {
    /// XDMCP is disabled if no kind of search is set.
    std::optional<Search> search;
    std::string host;
    /// The hop limit is one more than the number of routers that a multicast may pass.
    int hops = 1;
    int port = 177;
    std::string from;
    bool once = false;
    std::string display_class = "MIT-unspecified";
    std::string display_id;
    /// If a key is set, a manager must prove that it has the same key.
    std::optional<Key> key;

    /// The server first waits this long for an answer. The wait doubles with each attempt, up to 16 times this value.
    std::chrono::milliseconds first_wait{2000};
    std::chrono::milliseconds keep_alive_interval{std::chrono::minutes{3}};
};

} // namespace server::xdmcp
