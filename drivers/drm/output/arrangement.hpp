#pragma once

#include "drivers/drm/output/monitor_rule.hpp"

#include <span>

/// These functions decide which monitor goes where, when no client has said. None of them touches a card.
namespace drivers {

/// Returns the rule that names the connector, or else, for the first connector with a monitor, the rule that names
/// none.
const MonitorRule* rule_for(std::span<const MonitorRule> rules, const std::string& connector, bool is_first_monitor);

/// Adds the rule's modes, and puts its preferred one first. Returns false if there is no mode of that name.
bool apply_rule(const MonitorRule& rule, dix::Connector& connector);

struct Placement {
    std::string connector;
    MonitorRule rule;
    /// Without a mode, the monitor stays disabled.
    std::optional<dix::VideoMode> mode;
};

/// Returns a scanout for each placement. Those that no rule places go side by side, and the whole starts at the
/// screen's corner.
std::vector<dix::Scanout> arrange(std::span<const Placement> placements);

/// Returns the size that a screen needs to hold scanouts that have no transforms.
render::Size size_to_hold(std::span<const dix::Scanout> scanouts);

/// Makes the tiles of each monitor show their parts of it, side by side, if all of them are to be lit. There is one
/// connector for each placement.
void join_tiles(std::span<Placement> placements, std::span<const dix::Connector> connectors);

} // namespace drivers
