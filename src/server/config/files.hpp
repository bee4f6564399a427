#pragma once

#include "src/server/options.hpp"

#include <filesystem>

namespace server::config {

/// Returns the files to read, of which later ones override earlier ones. If `system_root` is given, it searches Xorg's
/// locations under it for whatever `choice` does not name. Throws UsageError if the file of -config does not exist.
std::vector<std::string> find_files(const ConfigChoice& choice,
                                    const std::optional<std::filesystem::path>& system_root);

/// Returns the level for remarks on a file, or on a place in one. The distribution's files are for Xorg's drivers and
/// for hardware of all kinds, and the user has no say in them, so remarks on those are only for debugging.
os::log::Level level_for(std::string_view file);

/// Returns the file's text. If the file cannot be opened, it logs a warning and returns an empty string. Throws if the
/// file is larger than 1 MiB.
std::string read_file(const std::string& path);

} // namespace server::config
