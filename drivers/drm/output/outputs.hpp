#pragma once

#include "drivers/drm/kms/kms_connector.hpp"
#include "drivers/drm/output/arrangement.hpp"
#include "drivers/drm/output/head.hpp"

#include <ranges>

namespace drivers {

/// Holds a connector, and what the server has made of it. It keeps its place when the connector goes, as a dock's do.
struct OutputState {
    KmsConnector connector;
    MonitorRule rule;
    dix::Scanout scanout;
    dix::GammaRamps gamma;
    /// These are the properties that clients have set, which the card's other users may change. A user that showed HDR
    /// leaves its colour space behind.
    std::map<std::string, dix::ConnectorProperty::Value> settings{{"Colorspace", std::string{"Default"}}};
    /// The head is null while the output is disabled.
    std::unique_ptr<Head> head;
};

/// Manages the outputs of a card, which share its CRTCs and have their modes set together.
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

    /// Reads the connectors again. One that has gone is disabled.
    void read(Probe probe);
    /// Makes each output display its scanout. Returns zero, or else an errno and leaves all as it was.
    int configure(std::span<const dix::Scanout> scanouts);
    /// Sets whether the monitors have power. It takes effect at the next configure().
    void set_powered(bool powered);
    /// Returns whether the card is known to match the outputs. If not, the next configure() sets the modes even if it
    /// changes none.
    bool is_in_step() const { return is_in_step_; }
    /// Releases every head. Call it before the card goes to another user.
    void release();

private:
    void adopt(KmsConnector connector, bool is_first_monitor);
    std::optional<std::size_t> crtc_of(const OutputState& output) const;
    int change_heads(std::span<const dix::Scanout> scanouts);
    /// Sets the modes, and returns zero or the errno. `wanted` has a head for each output, or null to disable it.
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
    /// This is true if the card is known to be set up as the outputs say.
    bool is_in_step_ = false;
    os::Watch events_;
};

} // namespace drivers
