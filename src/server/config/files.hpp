#pragma once

#include "src/server/options.hpp"

#include <filesystem>

namespace server::config {

/// Returns the files to read, of which later ones override earlier ones. If `system_root` is given, it searches Xorg's
/// locations under it for whatever `choice` does not name. Throws UsageError if the file of -config does not exist.
std::vector<std::string> find_files(const ConfigChoice& choice,
                                    const std::optional<std::filesystem::path>& system_root);

/// Returns the file's text. If the file cannot be opened, it logs a warning and returns an empty string. Throws if the
/// file is larger than 1 MiB.
std::string read_file(const std::string& path);

} // namespace server::config
