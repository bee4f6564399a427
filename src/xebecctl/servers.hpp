#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

namespace xebecctl {

struct RunningServer {
    /// Returns an empty string for a fact that the server does not have.
    std::string fact(const std::string& name) const;

    int pid = 0;
    /// These are the names and values of the server's notice. It always has a "display".
    std::map<std::string, std::string> facts;
};

/// Returns this user's servers, in the order of their display numbers. It connects to none, since that could make one
/// reset or exit.
std::vector<RunningServer> find_servers();

std::string as_text(std::span<const RunningServer> servers);
std::string as_json(std::span<const RunningServer> servers);

} // namespace xebecctl
