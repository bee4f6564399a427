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

    /// Returns the reason to give the client for refusing it, or nothing if the client may connect.
    std::optional<std::string> refusal(const os::Peer& peer, std::string_view protocol, std::string_view secret);

    /// Both functions throw BadValue for an address that is invalid in its family. add_host() throws BadAlloc if the
    /// host list is full.
    void add_host(const x::Host& host);
    void remove_host(const x::Host& host);
    std::vector<x::Host> hosts() const;

    bool enabled;
    /// This cookie comes from a display manager, through XDMCP. It is empty if there is none.
    std::string session_cookie;
    /// These cookies were made by generated_cookie() at clients' request, and are still valid.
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
