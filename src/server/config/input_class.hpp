#pragma once

#include "drivers/libinput/input_rule.hpp"
#include "src/server/config/syntax.hpp"

namespace server::config {

/// Empty if no device can match, because the section is for another driver, system or ServerLayout than `layout`.
std::optional<drivers::InputRule> read_input_class(const Section& section, const std::string& layout);

} // namespace server::config
