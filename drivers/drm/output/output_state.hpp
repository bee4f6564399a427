#pragma once

#include "drivers/drm/kms/kms_connector.hpp"
#include "drivers/drm/output/head.hpp"
#include "drivers/drm/output/monitor_rule.hpp"

#include <deque>
#include <set>

namespace drivers {

/// Holds a connector, and what the server has made of it. It keeps its place when the connector goes, as a dock's do.
struct OutputState {
    using Settings = std::map<std::string, dix::ConnectorProperty::Value>;

    const dix::Connector& description() const { return connector.description; }
    /// Returns whether the kernel would let the connector have a CRTC.
    bool is_routable() const { return connector.object.id() != 0 && !connector.is_empty_dock_port; }

    KmsConnector connector;
    MonitorRule rule;
    /// Clients have been told of this scanout. The monitor gets it with the card's next mode set.
    dix::Scanout scanout;
    Colours colours;
    /// These are the properties that clients have set, which the card's other users may change. A user that showed HDR
    /// leaves its colour space behind.
    Settings settings{{"Colorspace", std::string{"Default"}}};
    /// The card has yet to be given these.
    Settings unwritten;
    /// This is true if the monitor has dropped its link in its sleep. Clients still see it as it was.
    bool is_dozing = false;
    /// The output gets this scanout back when its lease ends.
    dix::Scanout before_lease;

    /// The head shows `shown`, and is null while the output has no CRTC.
    std::unique_ptr<Head> head;
    dix::Scanout shown;
};

/// An output keeps its address and its index for ever.
using OutputList = std::deque<OutputState>;

std::vector<dix::Scanout> scanouts_of(const OutputList& outputs);

/// Says how to read what a probe has found.
struct ProbeContext {
    std::span<const MonitorRule> rules;
    /// If this is true, a lit monitor that has gone is taken to be dozing.
    bool is_patient = false;
    /// If this is true, another program may have changed the cards' properties.
    bool was_away = false;
};

/// Brings the outputs up to date with the connectors of all cards, and disables those that have gone. Returns the
/// indexes of the cards whose modes must be set again, even if they stay the same.
std::set<std::size_t> adopt_connectors(OutputList& outputs, std::vector<KmsConnector> found,
                                       const ProbeContext& context);

} // namespace drivers
