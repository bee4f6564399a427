#pragma once

#include <string>
#include <string_view>
#include <utility>

#include <fmt/core.h>

/// The log has one line for each message, on standard error and optionally in a file. It belongs to the process, so it
/// is the one global. Any thread can write to it.
namespace os::log {

enum class Level { error, warning, info, debug };

/// Messages less severe than `level` are dropped. The default is `info`.
void set_level(Level level);

/// Also writes to `path`, with a level of its own and the time. An ordinary file that is there becomes `path`.old.
/// Throws std::system_error.
void open_file(const std::string& path, Level level);

/// Escapes control characters and invalid UTF-8, so that text from a client cannot forge a line or drive a terminal.
std::string printable(std::string_view text);

/// Never throws for want of memory.
void write(Level level, fmt::string_view format, fmt::format_args arguments);

template <class... Args>
void at(Level level, fmt::format_string<Args...> format, Args&&... args)
{
    // fmt 9 has only the conversion, which 12.2 deprecates.
#if FMT_VERSION >= 100000
    write(level, format.get(), fmt::make_format_args(args...));
#else
    write(level, format, fmt::make_format_args(args...));
#endif
}

template <class... Args>
void error(fmt::format_string<Args...> format, Args&&... args)
{
    at(Level::error, format, std::forward<Args>(args)...);
}

template <class... Args>
void warning(fmt::format_string<Args...> format, Args&&... args)
{
    at(Level::warning, format, std::forward<Args>(args)...);
}

template <class... Args>
void info(fmt::format_string<Args...> format, Args&&... args)
{
    at(Level::info, format, std::forward<Args>(args)...);
}

template <class... Args>
void debug(fmt::format_string<Args...> format, Args&&... args)
{
    at(Level::debug, format, std::forward<Args>(args)...);
}

} // namespace os::log
