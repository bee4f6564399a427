#include "drivers/drm/drm.hpp"

#include "drivers/drm/drm_display.hpp"
#include "drivers/libinput/libinput_source.hpp"
#include "drivers/udev.hpp"
#include "os/log.hpp"

#include <unistd.h>

namespace drivers {
namespace {

class DrmBackend : public Backend {
public:
    DrmBackend(os::EventLoop& loop, const ConsoleSettings& settings, const std::vector<std::string>& cards)
        : loop_{loop},
          seat_name_{settings.seat},
          input_rules_{settings.input_rules},
          seat_{::geteuid() == 0 ? open_direct_seat(loop, settings.vt) : open_managed_seat(loop)}
    {
        std::string reasons;
        for (const std::string& path : cards) {
            try {
                light_up(path);
                return;
            } catch (const std::runtime_error& failure) {
                reasons += fmt::format("{}{}", reasons.empty() ? "" : "; ", failure.what());
            }
        }
        throw std::runtime_error{reasons};
    }

    std::vector<dix::Display*> displays() override { return {&*display_}; }

    std::unique_ptr<InputSource> open_input(input::Hub& hub) override
    {
        return open_libinput(loop_, *seat_, seat_name_, input_rules_, hub);
    }

    std::map<std::string, std::string> keyboard_properties() override
    {
        std::map<std::string, std::string> found;
        for (const UdevDevice& device : devices_of_seat(seat_name_, "input", "event[0-9]*"))
            for (const char* name : {"XKBRULES", "XKBMODEL", "XKBLAYOUT", "XKBVARIANT", "XKBOPTIONS"})
                if (const char* value = udev_device_get_property_value(device.get(), name))
                    found.try_emplace(name, value);
        return found;
    }

    void switch_vt(int number) override { seat_->switch_vt(number); }

private:
    void light_up(const std::string& path)
    {
        const auto output = Output::find(card_.emplace(*seat_, path));
        if (!output)
            throw std::runtime_error{path + " has no monitor: connect one, or use -backend headless"};
        display_.emplace(loop_, *seat_, *card_, *output);
        os::log::info("using the drm backend on {}: {} at {}x{}", path, output->name(), output->size().width,
                      output->size().height);
    }

    os::EventLoop& loop_;
    std::string seat_name_;
    std::vector<InputRule> input_rules_;
    // In this order, the card is let go before the terminal goes back to text.
    std::unique_ptr<Seat> seat_;
    std::optional<Card> card_;
    std::optional<DrmDisplay> display_;
};

} // namespace

std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings)
{
    // This comes first, so that a machine without a card has its terminals left alone.
    const auto cards = settings.device.empty() ? find_cards(settings.seat) : std::vector{settings.device};
    if (cards.empty())
        throw std::runtime_error{
            fmt::format("{} has no DRM card: load its driver, or use -backend headless", settings.seat)};
    if (::access(cards.front().c_str(), F_OK) < 0)
        os::throw_errno("-device " + cards.front());
    return std::make_unique<DrmBackend>(loop, settings, cards);
}

} // namespace drivers
