#pragma once

#include "src/extensions/randr/layout.hpp"

/// A display sets modes and probes in the background. These functions make one client wait for that, while the others
/// are served. Like Client::await(), they do so by having its request run again from the start.
namespace extensions::randr {

/// Waits until the display is idle.
void await_display(Client& client, const Layout& layout);

/// These let a request that waits for the outcome of its own work know, when it runs again, that it has done that.
bool has_begun(Client& client);
void mark_begun(Client& client);

} // namespace extensions::randr
