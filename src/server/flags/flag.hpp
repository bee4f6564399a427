#pragma once

#include "src/server/options.hpp"

#include <span>
#include <string_view>

/// The flags, in a table for each task. The parser and -help both work from the tables.
namespace server::flags {

using Values = std::span<const char* const>;

struct Flag {
    std::string_view name;
    /// One word for each value that follows the flag. From the first bracket on they are optional: "[ADDR [HOPS]]".
    /// Three dots stand for any number more.
    std::string_view values;
    std::string_view help;
    /// Null for a flag that is accepted and does nothing. `help` then says why, and is logged. The parser puts the flag
    /// and its values before each note that this adds to the options.
    void (*apply)(Options& options, Values values) = nullptr;

    std::size_t most_values() const;
    std::size_t least_values() const;
};

struct Group {
    std::string_view title;
    std::span<const Flag> flags;
};

Group screen_flags();
Group client_flags();
Group keyboard_flags();
Group console_flags();
Group xdmcp_flags();
Group report_flags();
Group capture_flags();
Group extension_flags();
Group limit_flags();
Group unused_xorg_flags();
Group unused_xvfb_flags();

/// In the order of -help.
std::vector<Group> all_groups();
/// Null if there is none.
const Flag* find(std::string_view name);
/// The flag that a mistyped word is most likely meant to be, or null.
const Flag* nearest(std::string_view word);
std::string help_text();

/// Thrown with what was expected; the parser adds the flag and what it got.
class Expected : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Throws Expected.
int number(std::string_view text, int least, int most);
std::vector<std::string> split(std::string_view text, char separator);

} // namespace server::flags
