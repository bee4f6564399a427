#pragma once

#include "tests/support/server.hpp"

#include <functional>

namespace test {

/// Runs a script, which gets a display number, on Xebec and on Xorg with its dummy driver, and expects the same lines.
/// Both read one xorg.conf. It starts them with a mode of 1280x960, and defines one of 1024x768 and one of 800x600.
void expect_like_xorg(const std::function<Words(int display)>& script);

} // namespace test
