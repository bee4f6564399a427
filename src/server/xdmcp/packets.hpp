#pragma once

#include "src/server/xdmcp/settings.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace server::xdmcp {

using Packet = std::vector<std::uint8_t>;

/// `authentication` is the name of a way for the manager to prove who it is, or empty.
Packet query_packet(Search search, std::string_view authentication);
/// `address` is where the manager should connect: 4 bytes or 16.
Packet request_packet(int display, std::span<const std::uint8_t> address, std::string_view authentication,
                      std::string_view challenge, std::string_view display_id);
Packet manage_packet(std::uint32_t session, int display, std::string_view display_class);
Packet keep_alive_packet(std::uint32_t session, int display);

/// What a manager sends. Each kind fills the fields that it has.
struct Answer {
    enum class Kind { willing, unwilling, accept, decline, refuse, failed, alive };

    Kind kind = Kind::willing;
    std::uint32_t session = 0;
    bool is_running = false;
    /// For people to read.
    std::string status;
    std::string authentication_name;
    std::string authentication_data;
    std::string authorization_name;
    std::string authorization_data;
};

/// Empty for a packet that is malformed or is not a manager's, which the protocol says to ignore.
std::optional<Answer> parse_answer(std::span<const std::uint8_t> packet);

} // namespace server::xdmcp
