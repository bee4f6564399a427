#pragma once

#include <string>
#include <string_view>

namespace remote {

std::string latin1_to_utf8(std::string_view text);
/// Puts a question mark for each character that Latin-1 lacks.
std::string utf8_to_latin1(std::string_view text);

/// Returns the text with each line ending, whether LF, CRLF or CR, replaced by `ending`.
std::string with_line_endings(std::string_view text, std::string_view ending);

} // namespace remote
