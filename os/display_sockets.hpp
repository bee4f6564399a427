#pragma once

#include "os/fd.hpp"
#include "os/lock_file.hpp"

#include <vector>

namespace os {

struct Transports {
    bool abstract = true;
    bool path = true;
    bool ipv4 = false;
    bool ipv6 = false;
    bool loopback_only = false;
    bool lock_file = true;
    /// If this is true, it is an error when any transport cannot be opened.
    bool needs_all = false;
};

/// Owns a display number's lock file and listening sockets.
class DisplaySockets {
public:
    static constexpr int largest_number = 59535; // Its TCP port is the last there is.

    /// Throws Busy if another server has the number. A lock that names some other program is taken over, which can
    /// take a few seconds: see is_stale().
    static DisplaySockets claim(int number, const Transports& transports);

    /// Claims the lowest free number from `first` on. It passes over each lock that names a process.
    static DisplaySockets first_free(int first, const Transports& transports);

    int number() const { return number_; }
    const std::vector<Fd>& listeners() const { return listeners_; }

private:
    DisplaySockets(int number, const Transports& transports, const std::optional<LockClaim>& stale = {});

    void take_lock(bool has_abstract_name, const std::optional<LockClaim>& stale);
    void listen_on_path(const std::string& path, const Transports& transports);
    void listen_on_tcp(const Transports& transports);

    int number_;
    // Declared first, so closed last: the abstract socket guards the files until they are removed.
    std::vector<Fd> listeners_;
    OwnedPath lock_;
    OwnedPath socket_file_;
};

} // namespace os
