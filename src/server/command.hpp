#pragma once

#include "os/process.hpp"

#include <functional>
#include <optional>

namespace server {

/// Runs the program given after "--".
class Command {
public:
    /// Starts the command. If it cannot be run, status() returns at once what a shell would: 126 or 127.
    Command(std::span<const std::string> words, std::span<const os::Process::Variable> variables);

    void forward(int signal) const;
    /// Returns the command's exit status, or nothing while it is running.
    std::optional<int> status();

private:
    std::optional<os::Process> process_;
    int failure_ = 0;
};

/// Reaps every child that has exited, because as a container's first process the server inherits orphans. Before it
/// reaps each, it calls `poll_own`, in which the owners of processes collect their statuses.
void reap_children(const std::function<void()>& poll_own);

} // namespace server
