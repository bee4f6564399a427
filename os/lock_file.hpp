#pragma once

#include "os/owned_path.hpp"

#include <stdexcept>

namespace os {

/// Another process has what was asked for.
class Busy : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Takes a lock file that holds this process's ID, in the format that every X server reads.
/// A lock whose process is gone is replaced. Throws Busy if the holder lives.
OwnedPath take_lock_file(const std::string& path);

} // namespace os
