#pragma once

#include "fonts/path/index.hpp"

#include <optional>

namespace fonts {

/// The fonts and aliases that a directory's index files name; nothing if it has no such file.
/// `bytes_left` is how much index text may still be read, and is reduced. Throws BadFile.
std::optional<std::vector<Entry>> read_directory(std::string directory, std::size_t& bytes_left);

} // namespace fonts
