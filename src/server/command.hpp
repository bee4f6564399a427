#pragma once

#include "os/owned_path.hpp"
#include "os/process.hpp"

#include <optional>

namespace server {

/// Runs the program given after "--", and owns the Xauthority file with which the program connects.
class Command {
public:
    /// Starts the command. If it cannot be run, status() returns at once what a shell would: 126 or 127.
    Command(std::span<const std::string> words, int display, const std::string& cookie);

    void forward(int signal) const;
    /// Returns the command's exit status, or nothing while it is running.
    std::optional<int> status();

private:
    os::OwnedPath authority_;
    std::optional<os::Process> process_;
    int failure_ = 0;
};

} // namespace server
