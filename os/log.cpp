#include "os/log.hpp"

#include "os/output_file.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdio>

#include <sys/stat.h>

namespace os::log {
namespace {

Level threshold = Level::info;
Fd log_file;
Level file_threshold = Level::error;

/// The length of the printable character that `text` starts with, or 0 if it starts with anything else.
std::size_t printable_length(std::string_view text)
{
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80)
        return lead >= ' ' && lead != 0x7f ? 1 : 0;
    const std::size_t length = std::countl_one(lead);
    if (lead < 0xc2 || lead > 0xf4 || length > text.size())
        return 0;
    if (!std::ranges::all_of(text.substr(1, length - 1), [](char byte) { return (byte & 0xc0) == 0x80; }))
        return 0;
    const bool c1_control = lead == 0xc2 && static_cast<unsigned char>(text[1]) < 0xa0;
    return c1_control ? 0 : length;
}

} // namespace

void set_level(Level level)
{
    threshold = level;
}

void open_file(const std::string& path, Level level)
{
    // GDM names /dev/null, which must stay where it is.
    if (struct stat status{}; ::lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode))
        std::rename(path.c_str(), (path + ".old").c_str());
    log_file = open_output_file("-logfile", path, 0644);
    file_threshold = level;
}

std::string printable(std::string_view text)
{
    std::string result;
    while (!text.empty()) {
        const std::size_t length = printable_length(text);
        if (length > 0)
            result += text.substr(0, length);
        else
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

void write(Level level, fmt::string_view format, fmt::format_args arguments)
try {
    if (level > threshold && level > file_threshold)
        return;
    const char* label = level == Level::warning ? "warning: " : "";
    const auto line = fmt::format("{}{}\n", label, printable(fmt::vformat(format, arguments)));
    if (level <= threshold)
        std::fputs(("Xebec: " + line).c_str(), stderr);
    if (log_file && level <= file_threshold) {
        // Seconds since boot, as in the kernel's log.
        const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
        log_file.write_all(fmt::format("[{:10.3f}] {}", now.count(), line));
    }
} catch (const std::bad_alloc&) {
    std::fputs("Xebec: warning: out of memory: a line of the log is lost\n", stderr);
}

} // namespace os::log
