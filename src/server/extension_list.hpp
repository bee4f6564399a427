#pragma once

#include <span>
#include <string>
#include <vector>

namespace extensions {
class Context;
} // namespace extensions

namespace server {

// Letter case does not matter in an extension's name.
bool is_extension(std::string_view name);
void switch_extension(std::vector<std::string>& disabled, std::string_view name, bool on);

void install_extensions(extensions::Context& context, std::span<const std::string> disabled);

} // namespace server
