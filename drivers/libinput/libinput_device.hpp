#pragma once

#include "drivers/libinput/identity.hpp"
#include "drivers/libinput/input_thread.hpp"
#include "drivers/libinput/pen.hpp"

namespace drivers {

/// Presents one kernel input device as one or more X devices.
///
/// libinput destroys its devices when the user switches to another virtual terminal, and creates new ones on return.
/// This object outlives the switch, so that the X devices keep their IDs and settings.
class LibinputDevice : os::Pinned {
public:
    struct Surroundings {
        input::Hub& hub;
        MonitorLink& monitors;
        InputThread& thread;
    };

    /// The input thread's lock must be held for this and every other function.
    LibinputDevice(libinput_device* device, InputIdentity identity, const std::vector<InputRule>& rules,
                   const Surroundings& surroundings);

    bool is_away() const { return !device_; }
    void go_away();
    void come_back(libinput_device* device);

    void process(libinput_event* event, os::Clock::time_point time);
    /// Moves the cursor as the event will. Returns whether it does.
    bool foresee(libinput_event* event) const;

private:
    void make_parts();
    PenPart& add_pen(bool is_eraser, std::uint64_t serial);
    /// Finds or makes the part for a tool that has come near.
    void meet_tool(libinput_tablet_tool* tool);
    void add_library_settings();
    void plug(Part& part, const input::Transform& transform);
    input::DriverProperty expose(Setting& setting);
    input::Transform panel_to_screen() const;
    input::DriverProperty::Verdict change(Setting& setting, Setting::Values values);
    void show_leds(input::Leds leds);

    const Surroundings& surroundings_;
    const InputIdentity identity_;
    const InputSetup setup_;
    /// The handle is null between go_away() and come_back().
    os::Handle<libinput_device, libinput_device_unref> device_;
    input::Leds leds_;
    /// These settings have been set, and come_back() applies them again. The most recently set one is last.
    std::vector<const Setting*> changed_;
    std::vector<std::unique_ptr<Part>> parts_;
    std::vector<PenPart*> pens_;
};

} // namespace drivers
