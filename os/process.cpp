#include "os/process.hpp"

#include "os/scope_exit.hpp"

#include <algorithm>
#include <csignal>
#include <system_error>
#include <vector>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace os {
namespace {

std::vector<std::string> environment_with(std::span<const Process::Variable> variables)
{
    std::vector<std::string> entries;
    for (char** entry = environ; *entry; ++entry)
        entries.emplace_back(*entry);
    for (const auto& [name, value] : variables) {
        const std::string prefix = name + '=';
        std::erase_if(entries, [&](const std::string& entry) { return entry.starts_with(prefix); });
        entries.push_back(prefix + value);
    }
    return entries;
}

std::vector<char*> c_strings(std::span<const std::string> strings)
{
    std::vector<char*> pointers;
    for (const std::string& text : strings)
        pointers.push_back(const_cast<char*>(text.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

} // namespace

Process::Process(std::span<const std::string> command, std::span<const Variable> variables, const Setup& setup)
    : has_own_session_{setup.has_own_session}
{
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    const ScopeExit destroy{[&] { ::posix_spawnattr_destroy(&attributes); }};
    sigset_t signals;
    ::sigemptyset(&signals);
    ::posix_spawnattr_setsigmask(&attributes, &signals);
    ::sigaddset(&signals, SIGPIPE);
    ::sigaddset(&signals, SIGXFSZ);
    ::posix_spawnattr_setsigdefault(&attributes, &signals);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                                (has_own_session_ ? POSIX_SPAWN_SETSID : 0));

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    const ScopeExit destroy_actions{[&] { ::posix_spawn_file_actions_destroy(&actions); }};
    for (int stream = 0; stream < std::ssize(setup.streams); ++stream)
        if (setup.streams[stream] >= 0)
            ::posix_spawn_file_actions_adddup2(&actions, setup.streams[stream], stream);

    const auto environment = environment_with(variables);
    if (const int error = ::posix_spawnp(&pid_, command.front().c_str(), &actions, &attributes,
                                         c_strings(command).data(), c_strings(environment).data()))
        throw std::system_error{error, std::generic_category(), "cannot run " + command.front()};
}

void Process::send_signal(int signal) const
{
    if (!status_)
        ::kill(has_own_session_ ? -pid_ : pid_, signal);
}

std::optional<int> Process::poll()
{
    if (int status = 0; !status_ && ::waitpid(pid_, &status, WNOHANG) == pid_)
        status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    return status_;
}

} // namespace os
