#include "os/lock_file.hpp"

#include "os/fd.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <optional>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

namespace os {
namespace {

std::optional<pid_t> living_holder(const std::string& path)
{
    const Fd file{::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)};
    std::array<char, 16> text{};
    if (!file || ::read(file.get(), text.data(), text.size() - 1) <= 0)
        return std::nullopt;
    const auto pid = static_cast<pid_t>(std::strtol(text.data(), nullptr, 10));
    // Our own ID can only be left from an earlier life of a container.
    if (pid <= 0 || pid == ::getpid() || (::kill(pid, 0) < 0 && errno == ESRCH))
        return std::nullopt;
    return pid;
}

} // namespace

OwnedPath take_lock_file(const std::string& path)
{
    // The file is written under another name and then linked, so that no one ever sees it half made.
    std::string draft_name = path + ".XXXXXX";
    const Fd file{::mkostemp(draft_name.data(), O_CLOEXEC)};
    if (!file)
        throw_errno("cannot create the lock file " + path);
    const OwnedPath draft{draft_name};
    if (!file.write_all(fmt::format("{:10}\n", ::getpid())) || ::fchmod(file.get(), 0444) < 0)
        throw_errno("cannot write the lock file " + path);

    while (::link(draft_name.c_str(), path.c_str()) < 0) {
        if (errno != EEXIST)
            throw_errno("cannot create the lock file " + path);
        if (const auto holder = living_holder(path))
            throw Busy{fmt::format("process {} holds {}", *holder, path)};
        if (::unlink(path.c_str()) < 0 && errno != ENOENT)
            throw Busy{fmt::format("{} is stale, but only its owner can remove it", path)};
    }
    return OwnedPath{path};
}

} // namespace os
