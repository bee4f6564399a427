#pragma once

#include "dix/screen/connector.hpp"

namespace drivers {

/// Says how the user wants a monitor set up when the server starts: what a Monitor section of xorg.conf says.
struct MonitorRule {
    enum class Side { left_of, right_of, above, below };
    struct Neighbour {
        Side side = Side::right_of;
        std::string connector;
    };

    /// The connector has a name such as "HDMI-1". An empty name means the first connector that has a monitor.
    std::string connector;
    /// These modes are offered beside the monitor's own.
    std::vector<dix::VideoMode> modes;
    /// This names the mode to start with.
    std::string preferred_mode;
    std::optional<render::Point> position;
    std::optional<Neighbour> neighbour;
    std::uint32_t rotation = dix::Scanout::upright;
    bool is_primary = false;
    std::optional<bool> is_enabled;
    /// If this is true, the connector is left out of RANDR's list.
    bool is_ignored = false;
};

} // namespace drivers
