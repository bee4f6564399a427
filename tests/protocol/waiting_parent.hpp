#pragma once

#include "tests/support/server.hpp"

#include <fmt/core.h>

namespace test {

/// Starts a server from a shell that counts its SIGUSR1 signals in $count, and runs `script` there after the first.
/// DISPLAY is set, and $! is the server. Returns the script's output.
inline std::string as_waiting_parent(const std::string& program, const std::string& script)
{
    const std::string start = R"(
        count=0
        trap 'count=$((count + 1))' USR1
        (trap '' USR1; exec "$0" "$DISPLAY") &
        until [ $count = 1 ]; do sleep 0.01; done
    )";
    return run({"sh", "-c", start + script, program}, {fmt::format("DISPLAY=:{}", private_display())}).output;
}

} // namespace test
