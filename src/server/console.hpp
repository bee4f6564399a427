#pragma once

#include "src/server/options.hpp"

namespace dix {
class Server;
}

namespace server {

/// What the options say of the console, with the defaults filled in.
drivers::ConsoleSettings console_settings(const Options& options);

/// Where on the console the server runs. xinit and display managers read it from the root window.
class ConsoleIdentity {
public:
    /// For a server that is not on the console.
    ConsoleIdentity() = default;
    /// The backend must have taken its terminal.
    explicit ConsoleIdentity(const Options& options);

    void publish(dix::Server& server) const;

private:
    std::optional<std::int32_t> vt_;
    std::string seat_;
};

} // namespace server
