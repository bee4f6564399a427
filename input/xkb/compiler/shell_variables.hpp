#pragma once

#include <map>
#include <string>

namespace input::xkb {

using ShellVariables = std::map<std::string, std::string, std::less<>>;

/// Returns the variables that a shell would have after reading a file of assignments, such as /etc/default/keyboard.
/// Nothing is run: commands, and values that need one, are left out with a warning that names the file and the line.
/// Blanks round `=` and after a comma are accepted too, although a shell would stumble over them.
ShellVariables read_shell_variables(std::string_view text, std::string_view file_name);

} // namespace input::xkb
