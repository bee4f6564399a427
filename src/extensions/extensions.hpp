#pragma once

#include "src/extensions/context.hpp"

/// Each directory here is named after its description in xcb-proto, and defines `void install_NAME(Context&)`,
/// which enters its requests in the core's table and subscribes to the signals that it needs. The build lists the
/// directories.
namespace extensions {

struct Extension {
    const wire::Protocol& protocol;
    void (*install)(Context& context);
};

std::vector<Extension> all();

} // namespace extensions
