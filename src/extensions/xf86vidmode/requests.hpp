#pragma once

#include "dix/protocol/xf86vidmode.hpp"
#include "src/extensions/randr/waiting.hpp"

namespace extensions::vidmode {

namespace vm = x::xf86vidmode;
using dix::Client;

/// Holds the protocol version that a client has announced, which determines the layouts of its requests and replies.
struct ClientVersion {
    int major = 0;
};

/// Returns the CRTC that represents the screen, which is the one that RANDR 1.1 also uses. Throws BadValue if there is
/// no such screen, or if it has no CRTC.
randr::Crtc& crtc_of(Client& client, std::uint32_t screen);
/// Returns crtc_of() for a request that changes something. Throws ClientNotLocal unless the client is on this machine.
randr::Crtc& crtc_to_change(Client& client, std::uint32_t screen);

void add_mode_requests(dix::RequestTable& table);
void add_gamma_requests(dix::RequestTable& table);

} // namespace extensions::vidmode
