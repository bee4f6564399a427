#pragma once

#include "src/server/options.hpp"

namespace dix {
class Server;
}

namespace server {

/// Returns the console settings from the options, with the defaults filled in.
drivers::ConsoleSettings console_settings(const Options& options);

/// Identifies the virtual terminal and seat on which the server runs. xinit and display managers read them from the
/// root window.
class ConsoleIdentity {
public:
    /// Creates an empty identity, for a server that is not on the console.
    ConsoleIdentity() = default;
    /// The backend must already have activated its virtual terminal.
    explicit ConsoleIdentity(const Options& options);

    void publish(dix::Server& server) const;

private:
    std::optional<std::int32_t> vt_;
    std::string seat_;
};

} // namespace server
