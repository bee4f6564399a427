#include "drivers/libinput/part.hpp"

namespace drivers {
namespace {

/// Buttons 4 to 7 would scroll.
int pad_button_number(int index)
{
    return index < 3 ? index + 1 : index + 5;
}

class PadPart : public Part {
public:
    explicit PadPart(libinput_device* device)
    {
        // The kernel's name ends in "Pad". GTK and mutter look for this word, without regard to case.
        description.name = " pad";
        description.form = input::PointerForm::pad;
        description.buttons = std::max(pad_button_number(libinput_device_tablet_pad_get_num_buttons(device) - 1), 7);
        description.strips = libinput_device_tablet_pad_get_num_strips(device);
        description.rings = libinput_device_tablet_pad_get_num_rings(device);
    }

    void handle(libinput_event* event) override
    {
        const auto type = libinput_event_get_type(event);
        if (type < LIBINPUT_EVENT_TABLET_PAD_BUTTON || type > LIBINPUT_EVENT_TABLET_PAD_STRIP)
            return;
        auto* report = libinput_event_get_tablet_pad_event(event);
        if (type == LIBINPUT_EVENT_TABLET_PAD_BUTTON)
            port->button(pad_button_number(static_cast<int>(libinput_event_tablet_pad_get_button_number(report))),
                         libinput_event_tablet_pad_get_button_state(report) == LIBINPUT_BUTTON_STATE_PRESSED);
        else if (type == LIBINPUT_EVENT_TABLET_PAD_RING)
            slide(input::PadControl::ring, libinput_event_tablet_pad_get_ring_number(report),
                  libinput_event_tablet_pad_get_ring_position(report) / 360);
        else
            slide(input::PadControl::strip, libinput_event_tablet_pad_get_strip_number(report),
                  libinput_event_tablet_pad_get_strip_position(report));
    }

private:
    /// A negative position says that the finger has lifted, which an axis cannot.
    void slide(input::PadControl control, unsigned index, double position)
    {
        if (position >= 0)
            port->pad(control, static_cast<int>(index), position);
    }
};

} // namespace

std::unique_ptr<Part> make_pad(libinput_device* device)
{
    return std::make_unique<PadPart>(device);
}

} // namespace drivers
