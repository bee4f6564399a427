#pragma once

#include "src/server/xdmcp/settings.hpp"

#include <string_view>

namespace server::xdmcp {

/// Holds the XDM-AUTHENTICATION-1 challenge, by which a manager proves that it has the key. The manager receives an
/// encrypted random number, and must return that number plus one, also encrypted. Without a key, all three members are
/// empty.
struct Challenge {
    explicit Challenge(const std::optional<Key>& key);

    std::string_view name;
    std::string question;
    std::string answer;
};

} // namespace server::xdmcp
