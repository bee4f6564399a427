#pragma once

#include "drivers/libinput/identity.hpp"
#include "drivers/libinput/part.hpp"

namespace drivers {

/// Presents one kernel input device as one or more X devices.
///
/// libinput destroys its devices when the user switches to another virtual terminal, and creates new ones on return.
/// This object outlives the switch, so that the X devices keep their IDs and settings.
class LibinputDevice : os::Pinned {
public:
    LibinputDevice(libinput_device* device, const InputIdentity& identity, const std::vector<InputRule>& rules,
                   input::Hub& hub);

    bool is_away() const { return !device_; }
    void go_away();
    void come_back(libinput_device* device);

    void process(libinput_event* event);

private:
    void make_parts(const InputIdentity& identity);
    void add_library_settings();
    void plug(Part& part, const InputIdentity& identity, const InputSetup& setup, input::Hub& hub);
    input::DriverProperty expose(Setting& setting, const InputSetup& setup);
    input::DriverProperty::Verdict change(Setting& setting, Setting::Values values);
    void show_leds(input::Leds leds);

    /// The handle is null between go_away() and come_back().
    os::Handle<libinput_device, libinput_device_unref> device_;
    bool is_ignored_ = false;
    input::Leds leds_;
    /// These settings have been set, and come_back() applies them again. The most recently set one is last.
    std::vector<const Setting*> changed_;
    std::vector<std::unique_ptr<Part>> parts_;
};

} // namespace drivers
