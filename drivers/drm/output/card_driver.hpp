#pragma once

#include "drivers/drm/kms/mode_setting.hpp"
#include "drivers/drm/output/output_state.hpp"
#include "os/worker.hpp"

#include <ranges>

namespace drivers {

/// Makes one card show what its outputs ask for. They share its CRTCs, and have their modes set together.
class CardDriver : os::Pinned {
public:
    /// The card has the outputs whose connectors name its index. `on_lost` is called when it stops answering.
    CardDriver(os::EventLoop& loop, std::shared_ptr<const Card> card, std::size_t index, Scene& scene,
               OutputList& outputs, std::function<void()> on_lost);
    ~CardDriver();

    const std::shared_ptr<const Card>& card() const { return card_; }
    std::size_t index() const { return index_; }

    /// Returns zero if the card would take these scanouts, or else the errno. There is one for each output of any card.
    int test(std::span<const dix::Scanout> scanouts);
    /// Brings the card into step with its outputs. If that takes a mode set, it starts the worker on one and returns
    /// true. `done` then gets zero or the errno, perhaps at once.
    bool update(os::Worker& worker, bool powered, const std::function<void(int)>& done);
    /// Makes the next update() set the modes, even if it changes none.
    void invalidate() { is_in_step_ = false; }
    /// Releases every head. Call it before the card goes to another user.
    void release();

    /// Records that the card has failed to set the modes that its outputs ask for, so that they fail the test from now
    /// on. Some refusals come too late for a test commit, and legacy cards have none.
    void note_refusal(int error) { refusals_[modes_in(scanouts_of(outputs_))] = error; }
    void forget_refusals() { refusals_.clear(); }
    /// Makes the outputs ask for what they show. Returns whether any asked for another mode.
    bool give_up_changes();

    /// Leases outputs, which have no head, with a CRTC each. Returns the lessee's descriptor, or an empty one.
    os::Fd lease(std::span<OutputState* const> wanted, std::uint32_t lease_id);
    void revoke(std::uint32_t lease_id);
    /// Takes back what lessees have let go of.
    void reap_leases();

private:
    struct Plan {
        struct Item {
            Head& head() const { return made ? *made : *output->head; }

            OutputState* output;
            dix::Scanout scanout;
            /// This is null if the output keeps its head.
            std::unique_ptr<Head> made;
        };

        std::vector<Item> items;
        std::vector<Route> routes;
        int error = 0;
    };

    struct Lease {
        std::uint32_t lessee = 0;
        std::vector<std::uint32_t> objects;
    };

    /// Has the timings of each of the card's outputs that is to be lit, by the output's index.
    using Modes = std::vector<std::pair<std::size_t, std::array<std::uint32_t, 5>>>;

    auto own_outputs() const
    {
        return outputs_ | std::views::filter([this](const auto& each) { return each.description().card == index_; });
    }
    Modes modes_in(std::span<const dix::Scanout> scanouts) const;
    bool changes_modes(std::span<const dix::Scanout> scanouts) const;
    Plan make_plan(std::span<const dix::Scanout> scanouts);
    Plan make_plan(std::span<const dix::Scanout> scanouts, Gpu* gpu);
    void finish_mode_set(Plan& plan, bool powered);
    static void set_scanout(OutputState& output, const dix::Scanout& scanout);
    void end_lease(std::uint32_t lease_id);
    /// Returns false if the card has gone.
    bool read_events();

    os::EventLoop& loop_;
    const std::shared_ptr<const Card> card_;
    const std::size_t index_;
    Scene& scene_;
    OutputList& outputs_;
    CrtcPool pool_;
    const bool is_foreign_;
    /// This is true once the card has been found unable to show the GPU's buffers.
    bool needs_copies_ = false;
    /// This is true if the card is known to show what the heads do.
    bool is_in_step_ = false;
    bool is_powered_ = true;
    std::map<Modes, int> refusals_;
    std::map<std::uint32_t, Lease> leases_;
    os::Watch events_;
};

} // namespace drivers
