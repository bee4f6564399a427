#pragma once

#include "dix/screen/connector.hpp"
#include "drivers/drm/kms/atomic.hpp"

namespace drivers {

/// Holds what the kernel says of a connector.
struct KmsConnector {
    KmsObject object;
    dix::Connector description;
    /// This has a bit for each CRTC that can drive the connector, by their order in the card's list.
    std::uint32_t possible_crtcs = 0;
    /// This is the ID of the CRTC that drives the connector, or zero.
    std::uint32_t current_crtc = 0;
    /// This rotation makes the picture upright on a panel that is built in sideways.
    std::uint32_t natural_rotation = dix::Scanout::upright;
    bool is_panel = false;
    /// This is true if the driver cannot tell whether there is a monitor.
    bool is_unsure = false;
    /// If this is true, the monitor gets no picture until its mode is set again.
    bool is_link_bad = false;
    /// This is true for a dock's port without a monitor. If the dock has gone, the kernel lists the port for as long as
    /// it has a CRTC, and refuses every commit that keeps it enabled.
    bool is_empty_dock_port = false;
};

/// Asking the monitors themselves can take a tenth of a second each.
enum class Probe { ask_monitors, as_last_seen };

/// Reads the connectors of the card with this index among the screen's. As on Xorg, the index is in their names unless
/// it is zero.
std::vector<KmsConnector> read_connectors(const Card& card, std::size_t card_index, Probe probe);

/// Returns a value of a connector's property as the kernel has it, or nothing if the property cannot have it.
std::optional<std::uint64_t> kernel_value(const Card& card, const KmsObject& connector, const std::string& name,
                                          const dix::ConnectorProperty::Value& value);

/// Returns whether the card would take a value for a connector's property, as far as it can tell beforehand.
bool takes_property(const Card& card, const KmsObject& connector, const std::string& name,
                    const dix::ConnectorProperty::Value& value);

drmModeModeInfo kernel_mode(const dix::VideoMode& mode);

} // namespace drivers
