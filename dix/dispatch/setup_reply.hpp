#pragma once

#include "dix/protocol/xproto.hpp"

namespace dix {

class Server;
struct Owner;

constexpr int protocol_major_version = 11;
constexpr int min_keycode = 8;
constexpr int max_keycode = 255;
constexpr int motion_history_size = 256;
/// Each row of an image is padded to a multiple of this many bits.
constexpr int scanline_pad = 32;

/// Returns the description of the server that a new client gets.
x::Setup setup_reply_for(const Server& server, const Owner& owner);

} // namespace dix
