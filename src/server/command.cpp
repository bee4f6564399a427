#include "src/server/command.hpp"

#include "os/log.hpp"

#include <system_error>

#include <sys/wait.h>

namespace server {

Command::Command(std::span<const std::string> words, std::span<const os::Process::Variable> variables)
{
    try {
        process_.emplace(words, variables);
    } catch (const std::system_error& error) {
        os::log::error("{}", error.what());
        failure_ = error.code() == std::errc::no_such_file_or_directory ? 127 : 126;
    }
}

void Command::forward(int signal) const
{
    if (process_)
        process_->send_signal(signal);
}

std::optional<int> Command::status()
{
    return process_ ? process_->poll() : failure_;
}

void reap_children(const std::function<void()>& poll_own)
{
    for (siginfo_t child{}; ::waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0 && child.si_pid != 0;
         child = {}) {
        poll_own();
        ::waitpid(child.si_pid, nullptr, WNOHANG);
    }
}

} // namespace server
