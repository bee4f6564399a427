#include "src/server/command.hpp"

#include "dix/access/authority.hpp"
#include "os/log.hpp"

#include <system_error>

namespace server {

Command::Command(std::span<const std::string> words, int display, const std::string& cookie)
    : authority_{dix::write_authority_file(display, cookie)}
{
    const os::Process::Variable variables[] = {{"DISPLAY", fmt::format(":{}", display)},
                                               {"XAUTHORITY", authority_.get()}};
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

} // namespace server
