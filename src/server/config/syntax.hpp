#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

/// This namespace reads xorg.conf.
namespace server::config {

/// Reports an error in a configuration file. Its message names the file and the line.
class SyntaxError : public std::runtime_error {
public:
    SyntaxError(const std::string& place, const std::string& what) : runtime_error{place + ": " + what} {}
};

/// Returns a name in the form that Xorg compares: in lower case, without spaces and underscores.
std::string folded(std::string_view name);
bool same_name(std::string_view a, std::string_view b);
/// Parses a number, which is hexadecimal after "0x", octal after "0", and otherwise decimal with an optional fraction.
/// Returns nothing if the text is not a number.
std::optional<double> to_real(std::string_view text);
std::optional<bool> to_boolean(std::string_view text);
/// Splits the text at each of the characters in `separators`, and returns the pieces that are not empty.
std::vector<std::string> pieces(std::string_view text, std::string_view separators);

struct Argument {
    std::string text;
    bool is_quoted = false;
};

/// Holds a keyword with its arguments.
struct Entry {
    std::string keyword;
    std::vector<Argument> arguments;
    /// The entry's location has the form "FILE:LINE".
    std::string place;

    bool is(std::string_view name) const { return same_name(keyword, name); }
    /// These return the argument at `index`. They throw SyntaxError if it is missing or of another kind.
    const std::string& string(std::size_t index = 0) const;
    double number(std::size_t index = 0) const;
};

struct Section {
    std::string kind;
    std::string place;
    std::vector<Entry> entries;
    std::vector<Section> subsections;

    bool is(std::string_view name) const { return same_name(kind, name); }
    /// Returns the last entry with that keyword, or null.
    const Entry* find(std::string_view keyword) const;
    /// Returns the section's Identifier, or an empty string if it has none.
    std::string identifier() const;
};

/// Parses a file into sections. It checks the structure, and the keywords of the sections that Xebec uses, and throws
/// SyntaxError if either is wrong.
std::vector<Section> parse(std::string_view text, const std::string& file_name);

} // namespace server::config
