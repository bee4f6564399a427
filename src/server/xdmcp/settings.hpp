#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

/// The display's side of the X Display Manager Control Protocol: asking another machine for a login screen.
namespace server::xdmcp {

enum class Search { direct, indirect, broadcast, multicast };

/// For DES: 56 bits, after a byte of zeros.
using Key = std::array<std::uint8_t, 8>;

struct Settings {
    /// Without one, XDMCP is off.
    std::optional<Search> search;
    std::string host;
    /// How many routers a multicast may pass, plus one.
    int hops = 1;
    int port = 177;
    std::string from;
    bool once = false;
    std::string display_class = "MIT-unspecified";
    std::string display_id;
    /// With one, a manager must prove that it has it too.
    std::optional<Key> key;

    /// The wait for an answer. It doubles with each try, up to 16 times this.
    std::chrono::milliseconds first_wait{2000};
    std::chrono::milliseconds keep_alive_interval{std::chrono::minutes{3}};
};

} // namespace server::xdmcp
