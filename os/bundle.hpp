#pragma once

#include <string>

namespace os {

/// Describes the portable archive that the server runs from. The archive's `main` fills it in before anything else
/// runs. In any other build it stays empty.
struct Bundle {
    /// This directory has `xkb/` and `fonts/`, for a system that lacks its own.
    std::string data_directory;
    /// If this is true, the system's libraries are made for musl, and cannot share a process with the archive's glibc.
    bool is_on_musl = false;
};

inline Bundle bundle;

} // namespace os
