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

std::vector<KmsConnector> read_connectors(const Card& card, Probe probe);

/// Returns whether the kernel has taken the value.
bool write_property(const Card& card, const KmsConnector& connector, const std::string& name,
                    const dix::ConnectorProperty::Value& value);

drmModeModeInfo kernel_mode(const dix::VideoMode& mode);

} // namespace drivers
