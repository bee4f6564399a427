#include "drivers/libinput/libinput_source.hpp"

#include "drivers/libinput/libinput_device.hpp"
#include "os/log.hpp"

#include <unistd.h>

namespace drivers {
namespace {

/// libinput also drops a device that logind or seatd has revoked, which can be before the seat says that it has gone.
/// The kernel removes this file before it tells anyone of an unplugging.
bool is_plugged_in(const std::string& system_path)
{
    return ::access((system_path + "/dev").c_str(), F_OK) == 0;
}

LibinputDevice* device_of(libinput_event* event)
{
    return static_cast<LibinputDevice*>(libinput_device_get_user_data(libinput_event_get_device(event)));
}

/// Returns the kernel's time for the event, or zero if it has none.
std::uint64_t microseconds_of(libinput_event* event)
{
    const auto type = libinput_event_get_type(event);
    if (type < LIBINPUT_EVENT_KEYBOARD_KEY || type >= LIBINPUT_EVENT_SWITCH_TOGGLE)
        return 0;
    if (type >= LIBINPUT_EVENT_GESTURE_SWIPE_BEGIN)
        return libinput_event_gesture_get_time_usec(libinput_event_get_gesture_event(event));
    if (type >= LIBINPUT_EVENT_TABLET_PAD_BUTTON)
        return libinput_event_tablet_pad_get_time_usec(libinput_event_get_tablet_pad_event(event));
    if (type >= LIBINPUT_EVENT_TABLET_TOOL_AXIS)
        return libinput_event_tablet_tool_get_time_usec(libinput_event_get_tablet_tool_event(event));
    if (type >= LIBINPUT_EVENT_TOUCH_DOWN)
        return libinput_event_touch_get_time_usec(libinput_event_get_touch_event(event));
    if (type >= LIBINPUT_EVENT_POINTER_MOTION)
        return libinput_event_pointer_get_time_usec(libinput_event_get_pointer_event(event));
    return libinput_event_keyboard_get_time_usec(libinput_event_get_keyboard_event(event));
}

class LibinputSource : public InputSource {
public:
    LibinputSource(os::EventLoop& loop, Seat& seat, const std::string& seat_name, std::vector<InputRule> rules,
                   input::Hub& hub, MonitorLink& monitors)
        : seat_{seat},
          rules_{std::move(rules)},
          thread_{loop, seat, seat_name, {[this] { take_events(); }, [this](auto* event) { foresee(event); }}},
          surroundings_{hub, monitors, thread_},
          // The seat can announce a change while it opens a device, which is in the middle of a call to libinput.
          switch_{loop, [this] { follow_seat(); }},
          activity_{seat.activity_changed.subscribe([this](bool) { switch_.start({}); })}
    {
        if (!seat.is_active())
            libinput_suspend(thread_.context());
        take_events();
        if (devices_.empty() && seat.is_active())
            os::log::warning("{} has no keyboard or pointer; is udev running?", seat_name);
        thread_.start();
    }

    ~LibinputSource() override { thread_.stop(); }

private:
    /// Suspending closes every device, and lets go of the keys that switched the terminal.
    void follow_seat()
    {
        const InputThread::Lock lock{thread_};
        libinput_suspend(thread_.context());
        if (seat_.is_active() && libinput_resume(thread_.context()) != 0)
            os::log::warning("libinput cannot open the input devices again; switch terminals once more to retry");
        take_events();
    }

    void take_events()
    {
        while (const InputThread::Event event = thread_.take_event()) {
            const auto type = libinput_event_get_type(event.get());
            LibinputDevice* known = device_of(event.get());
            if (type == LIBINPUT_EVENT_DEVICE_ADDED)
                add(libinput_event_get_device(event.get()));
            else if (known && type == LIBINPUT_EVENT_DEVICE_REMOVED)
                known->go_away();
            else if (known)
                known->process(event.get(), time_of(event.get()));
        }
        if (std::exchange(is_cursor_ahead_, false))
            surroundings_.monitors.catch_up();
        std::erase_if(devices_,
                      [](const auto& entry) { return entry.second.is_away() && !is_plugged_in(entry.first); });
    }

    /// Clients expect times that never go back, but libinput dates a tap from when the finger came down, and reads one
    /// device after the other.
    os::Clock::time_point time_of(libinput_event* event)
    {
        const os::Clock::time_point reported{std::chrono::microseconds{microseconds_of(event)}};
        return latest_time_ = std::clamp(reported, latest_time_, os::Clock::now());
    }

    void foresee(libinput_event* event)
    {
        if (const LibinputDevice* device = device_of(event))
            is_cursor_ahead_ |= device->foresee(event);
    }

    void add(libinput_device* device)
    {
        const InputIdentity identity{device};
        const auto [entry, is_new] =
            devices_.try_emplace(identity.system_path, device, identity, rules_, surroundings_);
        if (!is_new)
            entry->second.come_back(device);
        libinput_device_set_user_data(device, &entry->second);
    }

    Seat& seat_;
    const std::vector<InputRule> rules_;
    InputThread thread_;
    const LibinputDevice::Surroundings surroundings_;
    /// By their system paths.
    std::map<std::string, LibinputDevice> devices_;
    os::Clock::time_point latest_time_;
    bool is_cursor_ahead_ = false;
    os::Timer switch_;
    os::Subscription activity_;
};

} // namespace

std::unique_ptr<InputSource> open_libinput(os::EventLoop& loop, Seat& seat, const std::string& seat_name,
                                           const std::vector<InputRule>& rules, input::Hub& hub, MonitorLink& monitors)
{
    return std::make_unique<LibinputSource>(loop, seat, seat_name, rules, hub, monitors);
}

} // namespace drivers
