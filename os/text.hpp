#pragma once

#include "os/read_file.hpp"

#include <algorithm>
#include <charconv>
#include <span>

namespace os {

/// Converts UTF-16 text to Latin-1.
std::string from_utf16(std::string_view text, bool big_endian);

/// Converts Latin-1 text to lower case, since the case of font names does not matter.
std::string lower_case(std::string_view text);

/// Returns whether `word` is the ASCII `keyword`, in any case.
bool is_keyword(std::string_view word, std::string_view keyword);

/// Returns the text without blanks at either end.
std::string_view trimmed(std::string_view text);

/// Removes the first word and the blanks round it from `text`. Returns the word, which is empty if there is none.
std::string_view take_word(std::string_view& text);

/// Returns the parts with the separator between them. fmt::join does that too, but costs each unit seconds to compile.
std::string joined(std::span<const std::string> parts, std::string_view separator);

/// Parses an integer. Returns nothing unless all of `text` is an integer that fits.
template <class Integer = int>
std::optional<Integer> to_integer(std::string_view text, int base = 10)
{
    Integer value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (error != std::errc{} || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

/// Reads a text file as any editor saves it: lines end in LF, CRLF or CR, and a byte-order mark may announce UTF-8
/// or UTF-16. Marked text is converted to Latin-1, the protocol's encoding.
class TextFile {
public:
    TextFile(std::string name, std::string contents);

    /// Returns the next line that is not blank, trimmed, or nothing at the end of the file.
    std::optional<std::string_view> next_line();

    /// Returns an error about the line last read.
    BadFile error(std::string_view reason) const { return {name_, std::max(line_number_, 1), reason}; }

private:
    std::string name_;
    std::string text_;
    std::size_t position_ = 0;
    int line_number_ = 0;
};

} // namespace os
