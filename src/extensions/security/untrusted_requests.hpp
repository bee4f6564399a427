#pragma once

#include "input/input.hpp"

namespace extensions::security {

/// Returns what untrusted clients may ask for: the core protocol, less what acts on the whole server; and of the
/// extensions, only the requests that are listed. TrustGroup decides which resources those can name.
dix::RequestTable untrusted_requests(input::Input& input);

} // namespace extensions::security
