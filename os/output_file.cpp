#include "os/output_file.hpp"

#include <array>
#include <climits>
#include <filesystem>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace os {

Fd open_output_file(std::string_view flag, const std::string& path, mode_t mode)
{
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
    Fd file{::open((std::filesystem::path{path}.parent_path() / target.data()).c_str(), flags, mode)};
    if (!file)
        throw_errno(name);
    return file;
}

} // namespace os
