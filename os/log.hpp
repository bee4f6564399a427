#pragma once

#include <string>
#include <string_view>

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
    write(level, format, fmt::make_format_args(args...));
}

template <class... Args>
void error(fmt::format_string<Args...> format, Args&&... args)
{
    write(Level::error, format, fmt::make_format_args(args...));
}

template <class... Args>
void warning(fmt::format_string<Args...> format, Args&&... args)
{
    write(Level::warning, format, fmt::make_format_args(args...));
}

template <class... Args>
void info(fmt::format_string<Args...> format, Args&&... args)
{
    write(Level::info, format, fmt::make_format_args(args...));
}

template <class... Args>
void debug(fmt::format_string<Args...> format, Args&&... args)
{
    write(Level::debug, format, fmt::make_format_args(args...));
}

} // namespace os::log
