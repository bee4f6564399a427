#pragma once

#include "drivers/drm/card_choice.hpp"
#include "drivers/drm/output/card_driver.hpp"
#include "drivers/udev.hpp"
#include "os/resume_watch.hpp"

namespace drivers {

/// Keeps the outputs of all of a screen's cards, as cards and monitors come and go.
///
/// Probes and mode sets take long, so they run on a worker, one at a time. A change is tested at once, and made later.
/// The kernel makes a test wait for whatever the worker is doing, so those who can wait should await_idle() first.
class Outputs : os::Pinned {
public:
    /// The event loop calls these, while the worker is idle.
    struct Listener {
        std::function<void()> on_probed;
        /// A card has failed to set its modes. If that was a change, its outputs now ask for what they had before.
        std::function<void(int error, bool was_change)> on_refusal;
    };

    /// Reads the connectors, but lights nothing.
    Outputs(os::EventLoop& loop, Seat& seat, const Cards& cards, Scene& scene, const ConsoleSettings& settings,
            Listener listener);

    OutputList& all() { return outputs_; }
    const OutputList& all() const { return outputs_; }
    auto heads() const
    {
        return outputs_ | std::views::filter([](const OutputState& output) { return output.head != nullptr; }) |
               std::views::transform([](const OutputState& output) -> Head& { return *output.head; });
    }
    /// A card keeps its index while it is plugged in. Those that have gone leave nulls, which later cards fill.
    const std::vector<std::unique_ptr<CardDriver>>& cards() const { return cards_; }

    /// Makes each output ask for its scanout, if the cards pass them in a test. Returns zero, or else an errno and
    /// leaves all as it was.
    int configure(std::span<const dix::Scanout> scanouts);
    void forget_refusals();
    void set_powered(bool powered);
    /// Passes on what has been changed in the outputs themselves.
    void update();
    /// Probes again shortly, because another program has a card for now.
    void retry_later();

    /// These do what the functions of dix::Display with the same names promise.
    void gather_changes(bool gathers);
    [[nodiscard]] os::Subscription probe(const std::function<void()>& callback);
    [[nodiscard]] os::Subscription await_idle(const std::function<void()>& callback);
    void revoke_lease(std::uint32_t lease);

    /// Does all outstanding work before it returns.
    void settle();

private:
    auto present_cards() const
    {
        return cards_ | std::views::filter([](const auto& card) { return card != nullptr; }) |
               std::views::transform([](const auto& card) -> CardDriver& { return *card; });
    }
    /// Returns the cards by their indexes, with nulls for those that have gone.
    Cards indexed_cards() const;
    void add_card(const std::shared_ptr<const Card>& card);
    void follow_cards();
    void follow_seat(bool is_active);
    void wake_up();
    void want_probe(Probe probe);
    /// Starts the next job, or announces that there is none.
    void advance();
    void start_probe(Probe probe);
    void adopt(std::vector<KmsConnector> found);
    void finish_mode_set(CardDriver& card, int error);

    os::EventLoop& loop_;
    Seat& seat_;
    Scene& scene_;
    const ConsoleSettings settings_;
    const Listener listener_;
    OutputList outputs_;
    std::vector<std::unique_ptr<CardDriver>> cards_;
    /// The log has said why these cannot be used.
    std::set<std::string> unusable_cards_;

    bool is_powered_ = true;
    bool are_cards_stale_ = false;
    bool was_away_ = true;
    std::optional<Probe> wanted_probe_;
    /// Clients' probes ask the monitors again from this time on.
    os::Clock::time_point next_full_probe_;
    os::Signal<> awaiting_probe_;
    os::Signal<> awaiting_results_;
    os::Signal<> awaiting_idleness_;

    os::Timer next_step_;
    os::Timer client_probe_;
    os::Timer retry_;
    /// Changes are gathered, and monitors may doze, while these two run.
    os::Timer gathering_;
    os::Timer patience_;
    DeviceWatch hot_plug_;
    os::ResumeWatch resume_;
    os::Subscription activity_;
    /// It is last, because its job uses the cards.
    os::Worker worker_;
};

} // namespace drivers
