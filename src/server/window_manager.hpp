#pragma once

#include "dix/server.hpp"
#include "os/process.hpp"

namespace server {

/// Runs the command of -wm in the shell, watches it come up, and ends it with the generation.
///
/// Its output goes to the log at the info level, so that it stays out of the way of a command's own.
class WindowManager : os::Pinned {
public:
    /// `on_failure` is called, after the reason has been logged, if it does not come up. Throws std::system_error.
    WindowManager(dix::Server& server, std::string command, std::span<const os::Process::Variable> variables,
                  std::function<void()> on_failure);
    ~WindowManager();

    /// Returns whether a client has taken charge of the first screen, and has finished setting itself up.
    bool is_ready() const { return is_ready_; }
    /// Notices if the process has exited. Call it on SIGCHLD.
    void poll();

private:
    void look();
    void read_output();
    void fail(std::string_view reason);

    dix::Server& server_;
    const std::string command_;
    std::function<void()> on_failure_;
    os::Fd output_;
    std::optional<os::Watch> output_watch_;
    std::string unfinished_line_;
    std::string last_line_;
    std::optional<os::Process> process_;
    bool has_exited_ = false;

    bool is_ready_ = false;
    const os::Clock::time_point start_ = os::Clock::now();
    std::optional<os::Clock::time_point> managing_since_;
    /// The managing client had made this many requests at this time, and none since.
    std::uint32_t requests_seen_ = 0;
    os::Clock::time_point quiet_since_;
    os::Timer timer_;
};

} // namespace server
