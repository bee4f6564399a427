// This is preloaded into the servers and clients that tests start.

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdarg>
#include <cstring>

#include <linux/fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace {

/// What a server reads unasked, and that differs from one machine to the next.
constexpr std::array host_files{"/etc/default/keyboard", "/etc/vconsole.conf", "/usr/share/fonts/X11/100dpi",
                                "/usr/share/fonts/X11/Type1", "/usr/share/fonts/X11/cyrillic"};

bool is_hidden(const char* path)
{
    const auto is_prefix = [&](const char* prefix) { return std::strncmp(path, prefix, std::strlen(prefix)) == 0; };
    const bool hidden = path && std::ranges::any_of(host_files, is_prefix);
    if (hidden)
        errno = ENOENT;
    return hidden;
}

} // namespace

// These two hide the machine's keyboard setting, and the font directories that `./dev test` does not install.
extern "C" int open(const char* path, int flags, ...)
{
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = (flags & (O_CREAT | __O_TMPFILE)) != 0 ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return is_hidden(path) ? -1 : static_cast<int>(::syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}

extern "C" int stat(const char* path, void* status)
{
    return is_hidden(path) ? -1 : static_cast<int>(::syscall(SYS_newfstatat, AT_FDCWD, path, status, 0));
}
