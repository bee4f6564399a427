#pragma once

#include "input/input.hpp"

/// Each extension enters its requests in the core's table, and subscribes to the signals that it needs.
namespace extensions {

void install_big_requests(input::Input& input);
void install_generic_events(input::Input& input);
void install_render(input::Input& input);
void install_shape(input::Input& input);
void install_xc_misc(input::Input& input);
void install_xtest(input::Input& input);

} // namespace extensions
