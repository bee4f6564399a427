#pragma once

#include "src/server/options.hpp"

#include <span>
#include <string_view>

/// The command-line flags are defined in one table for each task. The parser and -help both work from these tables.
namespace server::flags {

using Values = std::span<const char* const>;

struct Flag {
    std::string_view name;
    /// This has one word for each value that follows the flag. Values from the first bracket on are optional, as in
    /// "[ADDR [HOPS]]". Three dots stand for any number of further values.
    std::string_view values;
    std::string_view help;
    /// Applies the flag to the options. The parser prefixes each note that it adds with the flag and its values. It is
    /// null for a flag that is accepted and does nothing; `help` then gives the reason, and is logged.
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
Group remote_flags();
Group console_flags();
Group gpu_flags();
Group xdmcp_flags();
Group report_flags();
Group capture_flags();
Group extension_flags();
Group limit_flags();
Group unused_xorg_flags();
Group unused_xvfb_flags();

/// Returns all groups, in the order in which -help prints them.
std::vector<Group> all_groups();
/// Returns the flag with that name, or null if there is none.
const Flag* find(std::string_view name);
/// Returns the flag that a mistyped word most likely means, or null if none is close.
const Flag* nearest(std::string_view word);
std::string help_text();

/// Reports a bad value. Its message says what was expected, and the parser adds the flag and the actual value.
class Expected : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Parses an integer from `least` to `most`, or throws Expected.
int number(std::string_view text, int least, int most);
/// Returns the text, or throws Expected if it is empty.
std::string not_empty(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);

} // namespace server::flags
