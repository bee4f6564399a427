#pragma once

namespace server {

/// Each server keeps a memfd of this name open, which xebecctl finds through /proc. Unlike a file, it cannot outlive
/// the server, and needs no writable directory. Only the server's user and root can open it.
///
/// It holds names and values in turn, each of which ends in a NUL.
constexpr const char* notice_name = "xebec-server";

} // namespace server
