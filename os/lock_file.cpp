#include "os/lock_file.hpp"

#include "os/fd.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace os {
namespace {

using namespace std::chrono_literals;
using std::chrono::system_clock;

/// How long after writing its lock a server of an unknown kind may take to listen.
constexpr auto time_to_listen = 3s;
/// The times of files and of processes come from different clocks, and some file systems keep whole seconds.
constexpr auto clock_tolerance = 1500ms;

std::chrono::nanoseconds duration_of(const timespec& time)
{
    return std::chrono::seconds{time.tv_sec} + std::chrono::nanoseconds{time.tv_nsec};
}

struct ProcessStatus {
    std::string name;
    bool is_zombie = false;
    system_clock::time_point started;
};

/// Returns nothing if /proc does not show the process.
std::optional<ProcessStatus> status_of(pid_t pid)
{
    const Fd file{::open(fmt::format("/proc/{}/stat", pid).c_str(), O_RDONLY | O_CLOEXEC)};
    std::array<char, 1024> text{};
    if (!file || ::read(file.get(), text.data(), text.size() - 1) <= 0)
        return std::nullopt;
    // The second field is the name in parentheses, which may contain anything. The start time is the 22nd.
    const char* name = std::strchr(text.data(), '(');
    const char* name_end = std::strrchr(text.data(), ')');
    const char* field = name_end;
    for (int number = 2; field && number < 22; ++number)
        field = std::strchr(field + 1, ' ');
    if (!name || !field)
        return std::nullopt;
    const std::chrono::milliseconds since_boot{std::strtoll(field, nullptr, 10) * 1000 / ::sysconf(_SC_CLK_TCK)};
    timespec uptime{};
    ::clock_gettime(CLOCK_BOOTTIME, &uptime);
    return ProcessStatus{
        {name + 1, name_end}, name_end[2] == 'Z', system_clock::now() - duration_of(uptime) + since_boot};
}

bool exists(pid_t pid)
{
    // Our own ID can only be left from an earlier life of a container.
    return pid > 0 && pid != ::getpid() && (::kill(pid, 0) == 0 || errno != ESRCH);
}

/// Removes a lock unless a process holds it.
void remove_if_stale(const std::string& path, const std::optional<LockClaim>& stale)
{
    const Fd file{::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)};
    if (!file && errno == ENOENT)
        return;
    if (file) {
        // Of two servers that find the same stale lock, the second must not remove the first one's new lock.
        if (::flock(file.get(), LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
            throw Busy{fmt::format("another server is taking {}", path)};
        struct stat status{};
        if (::fstat(file.get(), &status) == 0 && status.st_nlink == 0)
            return;
        std::array<char, 16> text{};
        const bool has_text = ::read(file.get(), text.data(), text.size() - 1) > 0;
        const LockClaim claim{has_text ? static_cast<pid_t>(std::strtol(text.data(), nullptr, 10)) : 0,
                              system_clock::time_point{duration_of(status.st_mtim)}};
        if (exists(claim.pid) && claim != stale)
            throw LockHeld{path, claim};
    }
    if (::unlink(path.c_str()) < 0 && errno != ENOENT)
        throw Busy{fmt::format("{} is stale, but only its owner can remove it", path)};
}

} // namespace

LockHeld::LockHeld(const std::string& path, const LockClaim& found)
    : Busy{fmt::format("process {} holds {}", found.pid, path)}, claim{found}
{}

bool is_stale(const LockClaim& claim, const std::function<bool()>& is_served)
{
    if (const auto process = status_of(claim.pid)) {
        if (process->is_zombie || process->started > claim.written + clock_tolerance)
            return !is_served();
        // Xorg, Xvfb, Xwayland, Xvnc and the rest are all named so.
        if (process->name.starts_with('X'))
            return false;
    }
    const auto age = std::clamp<system_clock::duration>(system_clock::now() - claim.written, 0s, time_to_listen);
    const auto deadline = std::chrono::steady_clock::now() + time_to_listen - age;
    while (!is_served()) {
        if (std::chrono::steady_clock::now() >= deadline)
            return true;
        std::this_thread::sleep_for(50ms);
    }
    return false;
}

OwnedPath take_lock_file(const std::string& path, const std::optional<LockClaim>& stale)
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
        remove_if_stale(path, stale);
    }
    return OwnedPath{path};
}

} // namespace os
