#pragma once

#include "drivers/backend.hpp"

#include <span>

namespace drivers {

struct ScreenFormat {
    render::Size size{1280, 1024};
    int depth = 24;
};

/// Screens in memory, which no one sees. Input comes only from XTEST.
std::unique_ptr<Backend> open_headless(std::span<const ScreenFormat> screens);

} // namespace drivers
