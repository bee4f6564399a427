#include "src/server/process_setup.hpp"

#include "os/handle.hpp"
#include "os/memory_reserve.hpp"

#include <csignal>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace server {
namespace {

/// Zero asks for as much as is allowed.
void set_soft_limit(int resource, rlim_t wanted)
{
    rlimit limit{};
    ::getrlimit(resource, &limit);
    limit.rlim_cur = wanted == 0 ? limit.rlim_max : std::min(wanted, limit.rlim_max);
    ::setrlimit(resource, &limit);
}

rlim_t soft_limit(int resource)
{
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    ::getrlimit(resource, &limit);
    return limit.rlim_cur;
}

/// The usual soft limit is for the sake of select(), and is less than one descriptor for each possible client.
rlim_t enough_descriptors()
{
    return std::max<rlim_t>(soft_limit(RLIMIT_NOFILE), 8192);
}

} // namespace

void prefault_heap()
{
    constexpr std::size_t wanted = 704 << 10;
    const auto advise_on_block = [](std::size_t size, int advice) {
        if (const os::Handle<void, std::free> block{std::aligned_alloc(::getpagesize(), size)})
            ::madvise(block.get(), size, advice);
    };
    // glibc takes a block this large from the heap, and keeps its pages, only after a larger one has been freed.
    advise_on_block(2 * wanted, MADV_NORMAL);
    advise_on_block(wanted, MADV_POPULATE_WRITE);
}

void ignore_write_signals()
{
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void open_log(const Options& options)
{
    // A command's output is its own, unless something goes wrong.
    using os::log::Level;
    os::log::set_level(options.log.level.value_or(options.command.empty() ? Level::info : Level::error));
    if (!options.log.file.empty())
        os::log::open_file(options.log.file, options.log.file_level);
    for (const std::string& note : options.notes)
        os::log::warning("{}", note);
}

os::Fd adopt_display_fd(const Options& options)
{
    if (!options.display_fd)
        return {};
    // The standard streams stay open, for the log and the command.
    const int given = *options.display_fd;
    const int descriptor = ::fcntl(given, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        throw UsageError{fmt::format("-displayfd {}: that descriptor is not open", given)};
    if (given > STDERR_FILENO)
        ::close(given);
    return os::Fd{descriptor};
}

std::optional<pid_t> waiting_parent()
{
    struct sigaction action{};
    ::sigaction(SIGUSR1, nullptr, &action);
    return action.sa_handler == SIG_IGN && ::getppid() > 1 ? std::optional{::getppid()} : std::nullopt;
}

void restrict_process(const Options& options)
{
    ::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    set_soft_limit(RLIMIT_NOFILE, enough_descriptors());
    for (const auto& [resource, amount] : options.resource_limits)
        set_soft_limit(resource, amount);
    if (const rlim_t cap = std::min(soft_limit(RLIMIT_DATA), soft_limit(RLIMIT_AS)); cap != RLIM_INFINITY)
        os::memory_reserve::set_aside(std::min<rlim_t>(cap / 8, 64 << 20));
}

} // namespace server
