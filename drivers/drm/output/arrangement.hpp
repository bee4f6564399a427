#pragma once

#include "drivers/drm/output/monitor_rule.hpp"

#include <span>

/// Which monitor goes where, when no client has said. None of this touches a card.
namespace drivers {

/// The rule that names the connector, or else, for the first with a monitor, the one that names none.
const MonitorRule* rule_for(std::span<const MonitorRule> rules, const std::string& connector, bool is_first_monitor);

/// Adds the rule's modes, and puts its preferred one first. Returns false if there is no mode of that name.
bool apply_rule(const MonitorRule& rule, dix::Connector& connector);

struct Placement {
    std::string connector;
    MonitorRule rule;
    /// Without one, it stays off.
    std::optional<dix::VideoMode> mode;
};

/// A scanout for each. Those that no rule places go side by side, and the whole starts at the screen's corner.
std::vector<dix::Scanout> arrange(std::span<const Placement> placements);

/// What a screen needs to hold scanouts that have no transforms.
render::Size size_to_hold(std::span<const dix::Scanout> scanouts);

struct CrtcConstraint {
    /// A bit for each CRTC that will do. With none, it needs no CRTC.
    std::uint32_t possible = 0;
    std::optional<std::size_t> current;
};

/// A different CRTC for each that needs one, moving others from theirs only where that makes room. Empty if there are
/// too few.
std::optional<std::vector<std::optional<std::size_t>>> assign_crtcs(std::span<const CrtcConstraint> constraints);

} // namespace drivers
