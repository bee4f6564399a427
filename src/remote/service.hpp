#pragma once

#include "os/signal.hpp"
#include "src/remote/net/listeners.hpp"
#include "src/remote/rfb/password.hpp"
#include "src/remote/web/site.hpp"

namespace input {
class Input;
} // namespace input

namespace remote {

/// Owns the VNC server's sockets and secrets, which outlive server resets.
class Service : os::Pinned {
public:
    /// Says how to connect. A member is empty if there is no such way.
    struct Directions {
        std::string url;
        std::string vnc_address;
        /// This is set only if the server has made the password up.
        std::string vnc_password;
        std::string vnc_socket;
    };

    /// Starts listening. Throws std::runtime_error, whose text names the flag.
    Service(const Settings& settings, int display);

    const Directions& directions() const { return directions_; }
    /// Lets viewers in to one generation, for as long as the result lives. That must not outlive `input`.
    [[nodiscard]] os::Subscription serve(input::Input& input, bool ends_with_last_client);

private:
    const Settings settings_;
    const int display_;
    std::optional<Passwords> passwords_;
    std::optional<Site> site_;
    Listeners port_;
    Listeners path_;
    Listeners web_;
    Directions directions_;
};

} // namespace remote
