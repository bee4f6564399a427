#pragma once

#include "drivers/drm/kms/kms_connector.hpp"
#include "drivers/drm/output/arrangement.hpp"
#include "drivers/drm/output/head.hpp"

#include <ranges>

namespace drivers {

/// A connector, and what the server has made of it. It keeps its place when the connector goes, as a dock's do.
struct OutputState {
    KmsConnector connector;
    MonitorRule rule;
    dix::Scanout scanout;
    dix::GammaRamps gamma;
    /// The properties that clients have set, which the card's other users may change. One that showed HDR leaves
    /// its colour space behind.
    std::map<std::string, dix::ConnectorProperty::Value> settings{{"Colorspace", std::string{"Default"}}};
    /// Null while it is off.
    std::unique_ptr<Head> head;
};

/// The outputs of a card, which share its CRTCs and have their modes set together.
class Outputs : os::Pinned {
public:
    Outputs(os::EventLoop& loop, const Card& card, Scene& scene, std::vector<MonitorRule> rules);
    ~Outputs() { release(); }

    std::vector<OutputState>& all() { return outputs_; }
    const std::vector<OutputState>& all() const { return outputs_; }
    std::vector<dix::Scanout> scanouts() const;
    auto heads() const
    {
        return outputs_ | std::views::filter([](const OutputState& output) { return output.head != nullptr; }) |
               std::views::transform([](const OutputState& output) -> Head& { return *output.head; });
    }

    /// Reads the connectors again. One that has gone is turned off.
    void read(Probe probe);
    /// Has each show its scanout. Returns zero, or the errno with which all has stayed as it was.
    int configure(std::span<const dix::Scanout> scanouts);
    /// It takes effect at the next configure().
    void set_powered(bool powered);
    /// If not, the next configure() sets the modes even if it changes none.
    bool is_in_step() const { return is_in_step_; }
    /// Before the card goes to another user.
    void release();

private:
    void adopt(KmsConnector connector, bool is_first_monitor);
    std::optional<std::size_t> crtc_of(const OutputState& output) const;
    int change_heads(std::span<const dix::Scanout> scanouts);
    /// One for each output, null for those that are to be off.
    int enable(std::span<Head* const> wanted);
    /// Returns false if the card has gone.
    bool read_events();

    os::EventLoop& loop_;
    const Card& card_;
    Scene& scene_;
    const std::vector<MonitorRule> rules_;
    const std::vector<Crtc> crtcs_;
    std::vector<OutputState> outputs_;
    bool is_powered_ = true;
    /// Whether the card is known to be set up as the outputs say.
    bool is_in_step_ = false;
    os::Watch events_;
};

} // namespace drivers
