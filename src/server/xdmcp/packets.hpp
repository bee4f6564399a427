#pragma once

#include "src/server/xdmcp/settings.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace server::xdmcp {

using Packet = std::vector<std::uint8_t>;

/// Builds a query. `authentication` names the method by which the manager is to prove its identity, or is empty.
Packet query_packet(Search search, std::string_view authentication);
/// Builds a Request packet. `address` is the IPv4 or IPv6 address, of 4 or 16 bytes, to which the manager should
/// connect.
Packet request_packet(int display, std::span<const std::uint8_t> address, std::string_view authentication,
                      std::string_view challenge, std::string_view display_id);
Packet manage_packet(std::uint32_t session, int display, std::string_view display_class);
Packet keep_alive_packet(std::uint32_t session, int display);

/// Holds a packet from a manager. Only the fields that its kind has are filled in.
struct Answer {
    enum class Kind { willing, unwilling, accept, decline, refuse, failed, alive };

    Kind kind = Kind::willing;
    std::uint32_t session = 0;
    bool is_running = false;
    /// The status is a human-readable message.
    std::string status;
    std::string authentication_name;
    std::string authentication_data;
    std::string authorization_name;
    std::string authorization_data;
};

/// Parses a packet. Returns nothing if it is malformed or is of a kind that managers do not send, since the protocol
/// says to ignore those.
std::optional<Answer> parse_answer(std::span<const std::uint8_t> packet);

} // namespace server::xdmcp
