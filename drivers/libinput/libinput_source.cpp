#include "drivers/libinput/libinput_source.hpp"

#include "drivers/libinput/libinput_device.hpp"
#include "drivers/udev.hpp"
#include "os/log.hpp"

#include <cstdio>
#include <cstring>

#include <unistd.h>

namespace drivers {
namespace {

constexpr libinput_interface file_access{
    .open_restricted =
        [](const char* path, int, void* seat) {
            const int descriptor = static_cast<Seat*>(seat)->open_device(path);
            const int error = errno;
            if (descriptor < 0)
                os::log::warning("cannot open {}: {}", path, std::strerror(error));
            return descriptor < 0 ? -error : descriptor;
        },
    .close_restricted = [](int descriptor, void* seat) { static_cast<Seat*>(seat)->close_device(descriptor); },
};

void log_message(libinput*, libinput_log_priority, const char* format, va_list arguments)
{
    std::array<char, 512> buffer{};
    std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
    const std::string_view text{buffer.data()};
    os::log::warning("libinput: {}", text.substr(0, text.find('\n')));
}

/// libinput also drops a device that logind or seatd has revoked, which can be before the seat says that it has gone.
/// The kernel removes this file before it tells anyone of an unplugging.
bool is_plugged_in(const std::string& system_path)
{
    return ::access((system_path + "/dev").c_str(), F_OK) == 0;
}

class LibinputSource : public InputSource {
public:
    LibinputSource(os::EventLoop& loop, Seat& seat, const std::string& seat_name, std::vector<InputRule> rules,
                   input::Hub& hub)
        : hub_{hub},
          rules_{std::move(rules)},
          context_{libinput_udev_create_context(&file_access, &seat, open_udev().get())}
    {
        if (context_)
            libinput_log_set_handler(context_.get(), log_message);
        if (!context_ || libinput_udev_assign_seat(context_.get(), seat_name.c_str()) != 0)
            throw std::runtime_error{"libinput cannot use " + seat_name};
        watch_.emplace(loop, libinput_get_fd(context_.get()), [this](os::Readiness) { dispatch(); });
        activity_ = seat.activity_changed.subscribe([this](bool active) { set_active(active); });
        set_active(seat.is_active());
        if (devices_.empty() && seat.is_active())
            os::log::warning("{} has no keyboard or pointer; is udev running?", seat_name);
    }

private:
    /// Suspending closes every device, and lets go of the keys that switched the terminal.
    void set_active(bool active)
    {
        if (!active)
            libinput_suspend(context_.get());
        else if (libinput_resume(context_.get()) != 0)
            os::log::warning("libinput cannot open the input devices again; switch terminals once more to retry");
        dispatch();
    }

    void dispatch()
    {
        libinput_dispatch(context_.get());
        while (const os::Handle<libinput_event, libinput_event_destroy> event{libinput_get_event(context_.get())}) {
            libinput_device* device = libinput_event_get_device(event.get());
            const auto type = libinput_event_get_type(event.get());
            auto* known = static_cast<LibinputDevice*>(libinput_device_get_user_data(device));
            if (type == LIBINPUT_EVENT_DEVICE_ADDED)
                add(device);
            else if (known && type == LIBINPUT_EVENT_DEVICE_REMOVED)
                known->go_away();
            else if (known)
                known->process(event.get());
        }
        std::erase_if(devices_,
                      [](const auto& entry) { return entry.second.is_away() && !is_plugged_in(entry.first); });
    }

    void add(libinput_device* device)
    {
        const InputIdentity identity{device};
        const auto [entry, is_new] = devices_.try_emplace(identity.system_path, device, identity, rules_, hub_);
        if (!is_new)
            entry->second.come_back(device);
        libinput_device_set_user_data(device, &entry->second);
    }

    input::Hub& hub_;
    const std::vector<InputRule> rules_;
    os::Handle<libinput, libinput_unref> context_;
    /// By their system paths.
    std::map<std::string, LibinputDevice> devices_;
    std::optional<os::Watch> watch_;
    os::Subscription activity_;
};

} // namespace

std::unique_ptr<InputSource> open_libinput(os::EventLoop& loop, Seat& seat, const std::string& seat_name,
                                           const std::vector<InputRule>& rules, input::Hub& hub)
{
    return std::make_unique<LibinputSource>(loop, seat, seat_name, rules, hub);
}

} // namespace drivers
