#pragma once

#include "drivers/libinput/identity.hpp"
#include "drivers/libinput/part.hpp"

namespace drivers {

/// One device of the kernel's, as one or more X devices.
///
/// libinput drops its devices when the user switches to another terminal, and makes new ones on return. This lasts
/// through that, so that clients keep their device IDs and settings.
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

    /// Null while it is away.
    os::Handle<libinput_device, libinput_device_unref> device_;
    bool is_ignored_ = false;
    input::Leds leds_;
    /// Those that are no longer at their defaults, in the order in which they were last set.
    std::vector<const Setting*> changed_;
    std::vector<std::unique_ptr<Part>> parts_;
};

} // namespace drivers
