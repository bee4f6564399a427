#pragma once

#include <span>
#include <string>

namespace input {
class Input;
}

namespace server {

/// Whether two names on the command line mean the same extension: letter case does not matter.
bool same_extension(std::string_view a, std::string_view b);
bool is_extension(std::string_view name);

void install_extensions(input::Input& input, std::span<const std::string> disabled);

} // namespace server
