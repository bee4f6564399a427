#pragma once

#include "src/server/xdmcp/settings.hpp"

#include <string_view>

namespace server::xdmcp {

/// How a manager proves that it has the key: it gets a random number, encrypted, and sends the next one back.
/// Without a key nothing is asked, and all three are empty.
struct Challenge {
    explicit Challenge(const std::optional<Key>& key);

    std::string_view name;
    std::string question;
    std::string answer;
};

} // namespace server::xdmcp
