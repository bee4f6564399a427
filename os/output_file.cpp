#include "os/output_file.hpp"

#include <array>
#include <charconv>
#include <climits>
#include <filesystem>
#include <optional>
#include <system_error>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace os {
namespace {

/// The number in a name such as /dev/stderr or /dev/fd/63.
std::optional<int> named_descriptor(std::string_view path)
{
    if (path == "/dev/stdout" || path == "/dev/stderr")
        return path == "/dev/stdout" ? STDOUT_FILENO : STDERR_FILENO;
    if (!path.starts_with("/dev/fd/") && !path.starts_with("/proc/self/fd/"))
        return std::nullopt;
    const std::string_view digits = path.substr(path.find("/fd/") + 4);
    int number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return error == std::errc{} && end == digits.data() + digits.size() ? std::optional{number} : std::nullopt;
}

} // namespace

Fd inherited_output(std::string_view flag, const std::string& path)
{
    const auto descriptor = named_descriptor(path);
    if (!descriptor)
        return {};
    // The server's own descriptors all close on exec, which none that it inherited does.
    const bool is_usable =
        ::fcntl(*descriptor, F_GETFD) == 0 && (::fcntl(*descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    Fd file{is_usable ? ::fcntl(*descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : -1};
    if (!file)
        throw std::system_error{std::make_error_code(std::errc::bad_file_descriptor), std::string{flag} + " " + path};
    return file;
}

Fd open_output_file(std::string_view flag, const std::string& path, mode_t mode)
{
    if (Fd inherited = inherited_output(flag, path))
        return inherited;
    const std::string name = std::string{flag} + " " + path;
    constexpr int flags = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC | O_NOCTTY;
    if (Fd file{::open(path.c_str(), flags | O_NOFOLLOW, mode)})
        return file;
    if (errno != ELOOP)
        throw_errno(name);

    // The owner and the target are read from one descriptor, so that the link cannot be swapped in between.
    const Fd link{::open(path.c_str(), O_PATH | O_NOFOLLOW | O_CLOEXEC)};
    struct stat status{};
    std::array<char, PATH_MAX> target{};
    if (::fstat(link.get(), &status) < 0 || ::readlinkat(link.get(), "", target.data(), target.size() - 1) < 0)
        throw_errno(name);
    if (status.st_uid != 0 && status.st_uid != ::geteuid())
        throw std::system_error{std::make_error_code(std::errc::permission_denied),
                                name + " is a symbolic link of another user"};
    // A link in /proc, such as /proc/1/fd/1, can lead to a pipe, which has no path. No user can replace such a link.
    struct statfs file_system{};
    const bool is_in_proc = ::fstatfs(link.get(), &file_system) == 0 && file_system.f_type == PROC_SUPER_MAGIC;
    const std::string destination =
        is_in_proc ? path : (std::filesystem::path{path}.parent_path() / target.data()).string();
    if (Fd inherited = inherited_output(flag, destination))
        return inherited;
    Fd file{::open(destination.c_str(), flags, mode)};
    if (!file)
        throw_errno(name);
    return file;
}

} // namespace os
