#pragma once

#include "os/owned_path.hpp"

#include <chrono>
#include <functional>
#include <optional>
#include <stdexcept>

namespace os {

/// Reports that another process holds what was asked for.
class Busy : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Holds what a lock file says, and when it was written.
struct LockClaim {
    pid_t pid = 0;
    std::chrono::system_clock::time_point written;

    bool operator==(const LockClaim&) const = default;
};

/// Reports that a lock file names a process that exists.
class LockHeld : public Busy {
public:
    LockHeld(const std::string& path, const LockClaim& found);

    LockClaim claim;
};

/// Takes a lock file that holds this process's ID, in the format that every X server reads. A lock whose process is
/// gone is replaced, and so is one that has the claim `stale`. Throws LockHeld for any other, or Busy.
OwnedPath take_lock_file(const std::string& path, const std::optional<LockClaim>& stale = {});

/// Returns whether a claim is left from a server that is gone, although its process ID is in use, as it often is after
/// a container restarts. `is_served` tells whether a server listens on the display.
///
/// X.Org writes its lock before it listens. So if the process could have written the lock, and is not known to be an X
/// server, this waits until the lock is a few seconds old.
bool is_stale(const LockClaim& claim, const std::function<bool()>& is_served);

} // namespace os
