#pragma once

namespace dix {
class Server;
} // namespace dix

namespace server {

/// Puts the Xft.dpi and the Xcursor.size of -scale into the resource database, as xrdb would.
void publish_scale(dix::Server& server, double scale);

} // namespace server
