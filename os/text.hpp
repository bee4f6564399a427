#pragma once

#include "os/read_file.hpp"

#include <algorithm>
#include <charconv>

namespace os {

/// To Latin-1.
std::string from_utf16(std::string_view text, bool big_endian);

/// Font names are Latin-1, and their case does not matter.
std::string lower_case(std::string_view text);

/// Whether `word` is the ASCII `keyword`, in any case.
bool is_keyword(std::string_view word, std::string_view keyword);

/// Without blanks at either end.
std::string_view trimmed(std::string_view text);

/// Removes the first word from `text`, and the blanks round it. Empty if there is none.
std::string_view take_word(std::string_view& text);

/// Nothing unless all of `text` is an integer that fits.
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

    /// The next line that is not blank, trimmed.
    std::optional<std::string_view> next_line();

    /// A complaint about the line last read.
    BadFile error(std::string_view reason) const { return {name_, std::max(line_number_, 1), reason}; }

private:
    std::string name_;
    std::string text_;
    std::size_t position_ = 0;
    int line_number_ = 0;
};

} // namespace os
