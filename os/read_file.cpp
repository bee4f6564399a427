#include "os/read_file.hpp"

#include "os/fd.hpp"
#include "os/scope_exit.hpp"

#include <algorithm>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

namespace os {
namespace {

BadFile too_large(const std::string& path, std::size_t limit)
{
    return {path, fmt::format("larger than {} MiB", limit / mebibyte)};
}

std::string read_bytes(const std::string& path, std::size_t size)
{
    // Files under /proc and /sys call themselves regular and may block; they also report no true size.
    const os::Fd file{::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)};
    if (!file)
        throw BadFile{path, std::strerror(errno)};
    std::string bytes(size, '\0');
    std::size_t done = 0;
    while (done < size) {
        const ssize_t count = ::pread(file.get(), bytes.data() + done, size - done, static_cast<off_t>(done));
        if (count == 0)
            break;
        if (count < 0)
            throw BadFile{path, std::strerror(errno)};
        done += count;
    }
    bytes.resize(done);
    return bytes;
}

/// What the gzip trailer claims. It only saves reallocation, and is not trusted.
std::size_t claimed_size(std::string_view packed)
{
    std::size_t size = 0;
    for (std::size_t i = 1; i <= std::min<std::size_t>(4, packed.size()); ++i)
        size = size << 8 | static_cast<unsigned char>(packed[packed.size() - i]);
    return size;
}

std::string inflated(const std::string& path, std::string packed, std::size_t limit)
{
    constexpr int gzip_format = 16 + MAX_WBITS;
    z_stream stream{};
    if (inflateInit2(&stream, gzip_format) != Z_OK)
        throw std::bad_alloc{};
    const os::ScopeExit end{[&] { inflateEnd(&stream); }};
    stream.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_in = packed.size();

    std::string bytes(std::min({claimed_size(packed), packed.size() * 32, limit}) + 1, '\0');
    for (;;) {
        stream.next_out = reinterpret_cast<Bytef*>(bytes.data()) + stream.total_out;
        stream.avail_out = bytes.size() - stream.total_out;
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (stream.total_out > limit)
            throw too_large(path, limit);
        if (status == Z_STREAM_END)
            break;
        if (status != Z_OK || stream.avail_out != 0)
            throw BadFile{path, fmt::format("bad gzip data: {}", stream.msg ? stream.msg : "it ends early")};
        bytes.resize(std::min(bytes.size() * 2, limit + 1));
    }
    bytes.resize(stream.total_out);
    return bytes;
}

} // namespace

BadFile::BadFile(std::string_view file, std::string_view reason) : runtime_error{fmt::format("{}: {}", file, reason)} {}

BadFile::BadFile(std::string_view file, int line, std::string_view reason)
    : BadFile{fmt::format("{}:{}", file, line), reason}
{}

std::optional<std::string> read_file_if_present(const std::string& path, std::size_t limit)
{
    // Look before opening: merely opening a device can have effects.
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0) {
        if (errno == ENOENT || errno == ENOTDIR)
            return std::nullopt;
        throw BadFile{path, std::strerror(errno)};
    }
    if (!S_ISREG(status.st_mode))
        throw BadFile{path, "not a regular file"};
    if (static_cast<std::size_t>(status.st_size) > limit)
        throw too_large(path, limit);
    return read_bytes(path, status.st_size);
}

std::string read_file(const std::string& path, std::size_t limit)
{
    auto bytes = read_file_if_present(path, limit);
    if (!bytes)
        throw BadFile{path, std::strerror(ENOENT)};
    return bytes->starts_with("\x1f\x8b") ? inflated(path, std::move(*bytes), limit) : std::move(*bytes);
}

} // namespace os
