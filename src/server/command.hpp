#pragma once

#include "os/owned_path.hpp"
#include "os/process.hpp"

#include <optional>

namespace server {

/// The program after "--", with the authority file that lets it in.
class Command {
public:
    /// A command that cannot be run has ended at once, with the status that a shell would give.
    Command(std::span<const std::string> words, int display, const std::string& cookie);

    void forward(int signal) const;
    /// Empty while it runs.
    std::optional<int> status();

private:
    os::OwnedPath authority_;
    std::optional<os::Process> process_;
    int failure_ = 0;
};

} // namespace server
