#pragma once

#include "dix/access/authority.hpp"
#include "dix/settings.hpp"
#include "os/connection.hpp"

#include <functional>

namespace dix {

/// Decides who may connect: by cookie, by the host list, or by being the server's own user.
class AccessControl {
public:
    explicit AccessControl(const AccessSettings& settings);

    /// Empty if the client may come in. Otherwise, what to tell it.
    std::optional<std::string> refusal(const os::Peer& peer, std::string_view protocol, std::string_view secret);

    /// Both throw BadValue for an address that makes no sense in its family. A full list is BadAlloc.
    void add_host(const x::Host& host);
    void remove_host(const x::Host& host);
    std::vector<x::Host> hosts() const;

    bool enabled;
    /// From a display manager, through XDMCP.
    std::string session_cookie;
    /// Those that clients have had made, each by generated_cookie().
    std::vector<std::string> granted_cookies;

private:
    struct Entry {
        x::Host host;
        std::function<bool(const os::Peer&)> admits;
    };

    AuthorityFile authority_;
    std::string private_cookie_;
    bool trusts_local_users_;
    std::vector<Entry> entries_;
};

} // namespace dix
