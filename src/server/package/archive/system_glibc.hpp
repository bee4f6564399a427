#pragma once

#include <charconv>
#include <optional>
#include <string_view>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace archive {

/// The ABI fixes the path of glibc's loader for each architecture.
constexpr const char* system_loader = XEBEC_LOADER;

/// Returns N if the system has glibc 2.N, 0 for a release before 2.33, and nothing if it has no glibc. The loader's
/// file tells, in the text of its --version. Running it would take as long as starting the server.
inline std::optional<int> system_glibc_release()
{
    const int file = ::open(system_loader, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return std::nullopt;
    struct stat status{};
    void* const memory =
        ::fstat(file, &status) == 0 ? ::mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    ::close(file);
    if (memory == MAP_FAILED)
        return std::nullopt;

    const std::string_view text{static_cast<const char*>(memory), static_cast<std::size_t>(status.st_size)};
    constexpr std::string_view label = "release version 2.";
    std::optional<int> release;
    if (const std::size_t at = text.rfind(label); at != text.npos)
        std::from_chars(text.data() + at + label.size(), text.data() + text.size(), release.emplace());
    else if (text.find("GLIBC_PRIVATE") != text.npos)
        release = 0;
    ::munmap(memory, text.size());
    return release;
}

} // namespace archive
