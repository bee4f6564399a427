#include "drivers/drm/output/outputs.hpp"

#include "os/log.hpp"
#include "os/scope_exit.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// EACCES says nothing of the modes: the card is another's, and the seat is early or late in saying so.
constexpr auto master_retry_interval = 100ms;
/// A monitor that wakes can be away for a few seconds, while it looks through its inputs.
constexpr auto time_to_wake = 4s;
/// A client that keeps the server grabbed still gets to see its changes.
constexpr auto longest_gathering = 1s;
/// Between two probes for clients, others get to use the idle card.
constexpr auto pause_before_probe = 1ms;

std::vector<KmsConnector> read_all(const Cards& cards, Probe probe)
{
    std::vector<KmsConnector> all;
    for (std::size_t index = 0; index < cards.size(); ++index)
        if (cards[index])
            std::ranges::move(read_connectors(*cards[index], index, probe), std::back_inserter(all));
    return all;
}

} // namespace

Outputs::Outputs(os::EventLoop& loop, Seat& seat, const Cards& cards, Scene& scene, const ConsoleSettings& settings,
                 Listener listener)
    : loop_{loop},
      seat_{seat},
      scene_{scene},
      settings_{settings},
      listener_{std::move(listener)},
      next_step_{loop, [this] { advance(); }},
      // However often clients ask, at most a tenth of the time goes into waiting for monitors.
      client_probe_{
          loop,
          [this] { want_probe(os::Clock::now() < next_full_probe_ ? Probe::as_last_seen : Probe::ask_monitors); }},
      retry_{loop, [this] { want_probe(Probe::ask_monitors); }},
      gathering_{loop, [this] { update(); }},
      patience_{loop,
                [this] {
                    if (std::ranges::any_of(outputs_, &OutputState::is_dozing))
                        want_probe(Probe::ask_monitors);
                }},
      // It listens before the connectors are first read, so that no change slips between.
      hot_plug_{loop, "drm",
                [this](bool has_come_or_gone) {
                    are_cards_stale_ |= has_come_or_gone;
                    want_probe(Probe::ask_monitors);
                }},
      resume_{loop, [this] { wake_up(); }},
      activity_{seat.activity_changed.subscribe([this](bool is_active) { follow_seat(is_active); })},
      worker_{loop}
{
    for (const auto& card : cards)
        add_card(card);
    // A card may have come since those were opened.
    follow_cards();
    adopt(read_all(indexed_cards(), Probe::ask_monitors));
}

Cards Outputs::indexed_cards() const
{
    Cards cards;
    for (const auto& driver : cards_)
        cards.push_back(driver ? driver->card() : nullptr);
    return cards;
}

void Outputs::add_card(const std::shared_ptr<const Card>& card)
{
    const auto index = static_cast<std::size_t>(std::find(cards_.begin(), cards_.end(), nullptr) - cards_.begin());
    auto driver = std::make_unique<CardDriver>(loop_, card, index, scene_, outputs_, [this] {
        are_cards_stale_ = true;
        want_probe(Probe::ask_monitors);
    });
    cards_.resize(std::max(cards_.size(), index + 1));
    cards_[index] = std::move(driver);
    os::log::info("using the drm backend on {}, with {} mode setting", card->path(),
                  card->is_atomic() ? "atomic" : "legacy");
}

void Outputs::follow_cards()
{
    for (auto& driver : cards_) {
        if (driver && driver->card()->is_gone()) {
            os::log::info("{} has been removed", driver->card()->path());
            driver.reset();
        }
    }
    for (const std::string& path : wanted_cards(settings_)) {
        if (std::ranges::any_of(present_cards(), [&](const CardDriver& each) { return each.card()->path() == path; }))
            continue;
        try {
            auto card = std::make_shared<Card>(seat_, path);
            card->become_master();
            add_card(card);
            unusable_cards_.erase(path);
        } catch (const Card::NotForMonitors&) { // NOLINT(bugprone-empty-catch): a GPU without connectors is no fault.
        } catch (const std::runtime_error& failure) {
            if (unusable_cards_.insert(path).second)
                os::log::warning("{}", failure.what());
        }
    }
}

void Outputs::follow_seat(bool is_active)
{
    worker_.finish();
    for (CardDriver& card : present_cards())
        card.release();
    was_away_ = are_cards_stale_ = true;
    if (is_active)
        want_probe(Probe::ask_monitors);
}

/// The kernel sets the modes again, but video memory may have been cleared, and any monitor may be another now.
void Outputs::wake_up()
{
    patience_.start(time_to_wake);
    was_away_ = are_cards_stale_ = true;
    want_probe(Probe::ask_monitors);
}

int Outputs::configure(std::span<const dix::Scanout> scanouts)
{
    try {
        for (const dix::Scanout& scanout : scanouts)
            if (scanout.mode)
                std::ignore = Viewport{scanout};
    } catch (const std::range_error&) {
        return ERANGE;
    }
    for (CardDriver& card : present_cards())
        if (const int error = card.test(scanouts))
            return error;
    for (std::size_t i = 0; i < scanouts.size(); ++i) {
        const std::size_t card = outputs_[i].description().card;
        // Only the mode set itself can tell whether a legacy card takes a change.
        if (std::exchange(outputs_[i].scanout, scanouts[i]) != scanouts[i] && cards_[card] &&
            !cards_[card]->card()->is_atomic())
            gathering_.stop();
    }
    if (!gathering_.running())
        update();
    return 0;
}

void Outputs::forget_refusals()
{
    for (CardDriver& card : present_cards())
        card.forget_refusals();
}

void Outputs::set_powered(bool powered)
{
    if (!std::exchange(is_powered_, powered) && powered)
        patience_.start(time_to_wake);
    update();
}

void Outputs::update()
{
    if (!next_step_.running())
        next_step_.start({});
}

void Outputs::retry_later()
{
    retry_.start(master_retry_interval);
}

void Outputs::gather_changes(bool gathers)
{
    if (gathers == gathering_.running())
        return;
    if (gathers)
        return gathering_.start(longest_gathering);
    gathering_.stop();
    update();
}

os::Subscription Outputs::probe(const std::function<void()>& callback)
{
    if (!seat_.is_active())
        return nullptr;
    if (!client_probe_.running() && !awaiting_results_.has_listeners())
        client_probe_.start(pause_before_probe);
    return awaiting_probe_.subscribe(callback);
}

os::Subscription Outputs::await_idle(const std::function<void()>& callback)
{
    return worker_.is_busy() || next_step_.running() ? awaiting_idleness_.subscribe(callback) : nullptr;
}

void Outputs::revoke_lease(std::uint32_t lease)
{
    for (CardDriver& card : present_cards())
        card.revoke(lease);
    want_probe(Probe::as_last_seen);
}

void Outputs::settle()
{
    gathering_.stop();
    while (worker_.is_busy() || next_step_.running()) {
        worker_.finish();
        next_step_.stop();
        advance();
    }
}

void Outputs::want_probe(Probe probe)
{
    if (wanted_probe_ != Probe::ask_monitors)
        wanted_probe_ = probe;
    update();
}

void Outputs::advance()
{
    if (worker_.is_busy())
        return;
    // Nobody is left waiting if a job cannot be started.
    const os::ScopeExit announce{[this] {
        if (worker_.is_busy() || next_step_.running())
            return;
        if (!client_probe_.running())
            std::exchange(awaiting_probe_, {}).emit();
        std::exchange(awaiting_results_, {}).emit();
        std::exchange(awaiting_idleness_, {}).emit();
    }};
    if (!seat_.is_active())
        return;
    if (wanted_probe_)
        return start_probe(*std::exchange(wanted_probe_, std::nullopt));
    if (gathering_.running() || retry_.running())
        return;
    for (CardDriver& card : present_cards())
        if (card.update(worker_, is_powered_, [this, &card](int error) { finish_mode_set(card, error); }))
            return;
}

void Outputs::start_probe(Probe probe)
{
    if (std::exchange(are_cards_stale_, false))
        follow_cards();
    client_probe_.stop();
    std::swap(awaiting_results_, awaiting_probe_);
    const auto found = std::make_shared<std::optional<std::vector<KmsConnector>>>();
    worker_.start([cards = indexed_cards(), probe, found] { *found = read_all(cards, probe); },
                  [this, probe, found, start = os::Clock::now()] {
                      update();
                      if (probe == Probe::ask_monitors)
                          next_full_probe_ = start + (os::Clock::now() - start) * 10;
                      if (awaiting_probe_.has_listeners())
                          client_probe_.start(pause_before_probe);
                      if (*found && seat_.is_active()) {
                          adopt(std::move(**found));
                          listener_.on_probed();
                      }
                      std::exchange(awaiting_results_, {}).emit();
                  });
}

void Outputs::adopt(std::vector<KmsConnector> found)
{
    for (CardDriver& card : present_cards())
        card.reap_leases();
    const std::set<std::size_t> stale = adopt_connectors(
        outputs_, std::move(found), {settings_.monitors, !is_powered_ || patience_.running(), was_away_});
    for (CardDriver& card : present_cards()) {
        if (was_away_ || stale.contains(card.index())) {
            card.invalidate();
            card.forget_refusals();
        }
    }
    was_away_ = false;
}

void Outputs::finish_mode_set(CardDriver& card, int error)
{
    update();
    if (error == 0)
        return;
    if (error == EACCES || !seat_.is_active())
        return retry_later();
    card.note_refusal(error);
    // A dock can be pulled out at any moment, and then the probe says what is left.
    if (error == ENOENT || card.card()->is_gone()) {
        was_away_ = are_cards_stale_ = true;
        retry_later();
    } else {
        listener_.on_refusal(error, card.give_up_changes());
    }
}

} // namespace drivers
