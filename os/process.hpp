#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <sys/types.h>

namespace os {

/// Runs a child process, which starts with no signal blocked or ignored on the server's account.
class Process {
public:
    using Variable = std::pair<std::string, std::string>;

    struct Setup {
        /// These descriptors become the standard input, output and error. The child inherits each that is negative.
        std::array<int, 3> streams;
        /// If this is true, the terminal's signals miss the child, and send_signal() also reaches what it has started.
        bool has_own_session;
    };

    /// Looks `command[0]` up in PATH. Throws std::system_error if it cannot be run.
    Process(std::span<const std::string> command, std::span<const Variable> variables,
            const Setup& setup = {{-1, -1, -1}, false});

    pid_t id() const { return pid_; }
    void send_signal(int signal) const;

    /// Returns nothing while the process runs, and then its status as a shell reports it: the exit code, or 128 plus
    /// the signal.
    std::optional<int> poll();

private:
    pid_t pid_ = 0;
    bool has_own_session_;
    std::optional<int> status_;
};

} // namespace os
