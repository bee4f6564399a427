#include "drivers/drm/drm.hpp"

#include "drivers/drm/drm_display.hpp"
#include "drivers/libinput/libinput_source.hpp"
#include "drivers/udev.hpp"

#include <filesystem>

#include <fmt/core.h>
#include <unistd.h>

namespace drivers {
namespace {

std::unique_ptr<Seat> open_seat(os::EventLoop& loop, const ConsoleSettings& settings)
{
    if (!settings.keeps_terminal)
        leave_controlling_terminal();
    if (::geteuid() != 0)
        return open_managed_seat(loop, settings.vt);
    if (settings.shares_terminals)
        return open_direct_seat(loop, std::nullopt);
    return open_direct_seat(loop, TerminalChoice{settings.vt, settings.switches_back});
}

bool has_monitor(const Card& card)
{
    return std::ranges::any_of(read_connectors(card, Probe::ask_monitors),
                               [](const KmsConnector& connector) { return connector.description.is_connected; });
}

/// The first that has a monitor, or else the first that could have one.
std::unique_ptr<Card> choose_card(Seat& seat, const std::vector<std::string>& paths)
{
    if (paths.size() == 1)
        return std::make_unique<Card>(seat, paths.front());
    std::unique_ptr<Card> spare;
    std::string reasons;
    // A card that cannot be had may be the one with the monitor.
    bool has_seen_all = true;
    for (const std::string& path : paths) {
        try {
            auto card = std::make_unique<Card>(seat, path);
            if (has_monitor(*card))
                return card;
            if (!spare)
                spare = std::move(card);
        } catch (const std::runtime_error& failure) {
            reasons += fmt::format("{}{}", reasons.empty() ? "" : "; ", failure.what());
            has_seen_all &= dynamic_cast<const Card::NotForMonitors*>(&failure) != nullptr;
        }
    }
    if (!spare || !has_seen_all)
        throw std::runtime_error{reasons};
    return spare;
}

class DrmBackend : public Backend {
public:
    DrmBackend(os::EventLoop& loop, const ConsoleSettings& settings, const std::vector<std::string>& cards)
        : loop_{loop},
          seat_name_{settings.seat},
          input_rules_{settings.input_rules},
          seat_{open_seat(loop, settings)},
          card_{choose_card(*seat_, cards)},
          display_{loop, *seat_, *card_, settings}
    {}

    std::vector<dix::Display*> displays() override { return {&display_}; }

    std::unique_ptr<InputSource> open_input(input::Hub& hub) override
    {
        return open_libinput(loop_, *seat_, seat_name_, input_rules_, hub);
    }

    std::map<std::string, std::string> keyboard_properties() override
    {
        std::map<std::string, std::string> found;
        for (const UdevDevice& device : devices_of_seat(seat_name_, "input", "event[0-9]*"))
            for (const char* name : input::layout_properties)
                if (const char* value = udev_device_get_property_value(device.get(), name))
                    found.try_emplace(name, value);
        return found;
    }

    void switch_vt(int number) override { seat_->switch_vt(number); }

private:
    os::EventLoop& loop_;
    std::string seat_name_;
    std::vector<InputRule> input_rules_;
    // In this order, the card is let go before the terminal goes back to text.
    std::unique_ptr<Seat> seat_;
    std::unique_ptr<Card> card_;
    DrmDisplay display_;
};

} // namespace

std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings)
{
    // This comes first, so that a machine without a card has its terminals left alone.
    const auto cards = settings.device.empty() ? find_cards(settings.seat) : std::vector{settings.device};
    if (cards.empty())
        throw std::runtime_error{
            fmt::format("{} has no DRM card: load its driver, or use -backend headless", settings.seat)};
    if (std::error_code error; !std::filesystem::is_character_file(cards.front(), error))
        throw std::runtime_error{fmt::format("-device {}: {}; name one of /dev/dri/card*", cards.front(),
                                             error ? error.message() : "that is not a device")};
    return std::make_unique<DrmBackend>(loop, settings, cards);
}

} // namespace drivers
