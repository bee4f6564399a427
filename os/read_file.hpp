#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace os {

constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Reports a file that cannot be used. The text starts with its name, and the line if it has lines.
class BadFile : public std::runtime_error {
public:
    BadFile(std::string_view file, std::string_view reason);
    BadFile(std::string_view file, int line, std::string_view reason);
};

/// Returns the contents of a regular file, or nothing if there is no such file. Throws BadFile for any other kind of
/// file, and for more than `limit` bytes.
std::optional<std::string> read_file_if_present(const std::string& path, std::size_t limit);

/// Works like read_file_if_present(), for a file that must exist. It is inflated if it is gzipped, and `limit` holds
/// for the result too.
std::string read_file(const std::string& path, std::size_t limit);

} // namespace os
