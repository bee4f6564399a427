#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

/// Reading xorg.conf.
namespace server::config {

/// The text names the file and the line.
class SyntaxError : public std::runtime_error {
public:
    SyntaxError(const std::string& place, const std::string& what) : runtime_error{place + ": " + what} {}
};

/// A name as Xorg compares it: in lower case, without spaces and underscores.
std::string folded(std::string_view name);
bool same_name(std::string_view a, std::string_view b);
/// Decimal, with a fraction or without; hexadecimal after 0x; octal after 0.
std::optional<double> to_real(std::string_view text);
std::optional<bool> to_boolean(std::string_view text);
/// The pieces between any of the `separators`, without the empty ones.
std::vector<std::string> pieces(std::string_view text, std::string_view separators);

struct Argument {
    std::string text;
    bool is_quoted = false;
};

/// A keyword with its arguments.
struct Entry {
    std::string keyword;
    std::vector<Argument> arguments;
    /// "FILE:LINE".
    std::string place;

    bool is(std::string_view name) const { return same_name(keyword, name); }
    /// These throw SyntaxError if the argument is missing or of another kind.
    const std::string& string(std::size_t index = 0) const;
    double number(std::size_t index = 0) const;
};

struct Section {
    std::string kind;
    std::string place;
    std::vector<Entry> entries;
    std::vector<Section> subsections;

    bool is(std::string_view name) const { return same_name(kind, name); }
    /// The last entry with that keyword, or null.
    const Entry* find(std::string_view keyword) const;
    /// Empty if it has none.
    std::string identifier() const;
};

/// Checks the structure, and the keywords of the sections that Xebec uses. Throws SyntaxError.
std::vector<Section> parse(std::string_view text, const std::string& file_name);

} // namespace server::config
