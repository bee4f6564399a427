#include "drivers/drm/drm.hpp"

#include "drivers/drm/drm_display.hpp"
#include "drivers/libinput/libinput_source.hpp"
#include "drivers/libraries.hpp"
#include "drivers/udev.hpp"

#include <filesystem>

#include <fmt/core.h>
#include <unistd.h>

namespace drivers {
namespace {

std::unique_ptr<Seat> open_seat(os::EventLoop& loop, const ConsoleSettings& settings, const std::string& card)
{
    if (!settings.keeps_terminal)
        leave_controlling_terminal();
    if (::geteuid() != 0)
        return open_managed_seat(loop, settings.vt, card);
    if (settings.shares_terminals)
        return open_direct_seat(loop, std::nullopt);
    return open_direct_seat(loop, TerminalChoice{settings.vt, settings.switches_back});
}

class DrmBackend : public Backend {
public:
    DrmBackend(os::EventLoop& loop, const ConsoleSettings& settings, const std::vector<std::string>& cards)
        : loop_{loop},
          seat_name_{settings.seat},
          input_rules_{settings.input_rules},
          seat_{open_seat(loop, settings, cards.front())},
          display_{loop, *seat_, open_cards(*seat_, cards), settings}
    {}

    std::vector<dix::Display*> displays() override { return {&display_}; }

    std::unique_ptr<InputSource> open_input(input::Hub& hub) override
    {
        return open_libinput(loop_, *seat_, seat_name_, input_rules_, hub, display_);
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
    // In this order, the cards are let go before the terminal goes back to text.
    std::unique_ptr<Seat> seat_;
    DrmDisplay display_;
};

} // namespace

std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings)
{
    load_console_libraries();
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
