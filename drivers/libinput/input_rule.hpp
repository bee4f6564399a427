#pragma once

#include <string>

namespace drivers {

/// Settings for the devices that match: what an InputClass section of xorg.conf says.
struct InputRule {
    std::string identifier;
};

} // namespace drivers
