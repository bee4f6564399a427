#pragma once

#include "src/server/options.hpp"

#include <filesystem>

namespace server::config {

/// The files to read; later ones override earlier ones. Those that `choice` does not name are looked for in Xorg's
/// places under `system_root`, if there is one. Throws UsageError if -config names no file.
std::vector<std::string> find_files(const ConfigChoice& choice,
                                    const std::optional<std::filesystem::path>& system_root);

/// A file that cannot be read is empty, with a warning.
std::string read_file(const std::string& path);

} // namespace server::config
