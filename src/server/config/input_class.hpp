#pragma once

#include "drivers/libinput/input_rule.hpp"
#include "src/server/config/syntax.hpp"

namespace server::config {

/// Returns the rule of an InputClass section. Returns nothing if no device can match, because the section is for
/// another driver, another operating system, or a ServerLayout other than `layout`.
std::optional<drivers::InputRule> read_input_class(const Section& section, const std::string& layout);

/// Warns, with the file and line, if the section names a keyboard layout that does not compile. Without this check
/// nothing would be said until a keyboard is used.
void check_keyboard_layout(const Section& section);

} // namespace server::config
