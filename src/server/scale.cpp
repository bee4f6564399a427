#include "src/server/scale.hpp"

#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <cmath>

#include <fmt/core.h>

namespace server {

void publish_scale(dix::Server& server, double scale)
{
    constexpr int usual_dpi = 96;
    constexpr int usual_cursor_size = 24;
    const std::string resources = fmt::format("Xcursor.size:\t{}\nXft.dpi:\t{}\n",
                                              std::lround(usual_cursor_size * scale), std::lround(usual_dpi * scale));
    change_property(server.screens.front()->root(), x::atom::resource_manager, x::PropMode::replace,
                    dix::PropertyValue::text(x::atom::string, resources));
}

} // namespace server
