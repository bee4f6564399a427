#pragma once

#include "fonts/path/index.hpp"

#include <optional>

namespace fonts {

/// Returns the fonts and aliases that a directory's index files name, or nothing if it has no such file. `bytes_left`
/// limits the index text that is read, and is reduced by it. Throws BadFile.
std::optional<std::vector<Entry>> read_directory(std::string directory, std::size_t& bytes_left);

} // namespace fonts
