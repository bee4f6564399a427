#include "drivers/libinput/buttons.hpp"
#include "drivers/libinput/part.hpp"
#include "drivers/libinput/pressure_curve.hpp"

#include <cmath>

namespace drivers {
namespace {

class PenPart : public Part {
public:
    PenPart(libinput_device* device, bool is_eraser) : is_eraser_{is_eraser}
    {
        // GTK and Qt tell the tools apart by these words.
        description.name = is_eraser ? " eraser" : " stylus";
        description.form = is_eraser ? input::PointerForm::eraser : input::PointerForm::stylus;
        settings.push_back({"Tablet Tool Pressurecurve",
                            Setting::Type::reals,
                            {PressureCurve::straight.begin(), PressureCurve::straight.end()},
                            [this](libinput_device*, Setting::Values values) { return curve_.configure(values); }});
        double width = 0;
        double height = 0;
        if (libinput_device_get_size(device, &width, &height) == 0 && width > 0 && height > 0)
            settings.push_back({"Tablet Tool Area Ratio",
                                Setting::Type::cardinals,
                                {0, 0},
                                [this, shape = width / height](libinput_device*, Setting::Values values) {
                                    return use_area(values[0], values[1], shape);
                                }});
    }

    void handle(libinput_event* event) override
    {
        const auto type = libinput_event_get_type(event);
        if (type < LIBINPUT_EVENT_TABLET_TOOL_AXIS || type > LIBINPUT_EVENT_TABLET_TOOL_BUTTON)
            return;
        auto* report = libinput_event_get_tablet_tool_event(event);
        auto* tool = libinput_event_tablet_tool_get_tool(report);
        if ((libinput_tablet_tool_get_type(tool) == LIBINPUT_TABLET_TOOL_TYPE_ERASER) != is_eraser_)
            return;
        if (type == LIBINPUT_EVENT_TABLET_TOOL_BUTTON)
            return port->button(button_number(libinput_event_tablet_tool_get_button(report)),
                                libinput_event_tablet_tool_get_button_state(report) == LIBINPUT_BUTTON_STATE_PRESSED);
        // Once the tool has left, its axes are undefined.
        if (type == LIBINPUT_EVENT_TABLET_TOOL_PROXIMITY &&
            libinput_event_tablet_tool_get_proximity_state(report) == LIBINPUT_TABLET_TOOL_PROXIMITY_STATE_OUT)
            return let_go();
        if (type == LIBINPUT_EVENT_TABLET_TOOL_TIP)
            touches_ = libinput_event_tablet_tool_get_tip_state(report) == LIBINPUT_TABLET_TOOL_TIP_DOWN;
        // The tip's event brings its own axes: no other comes for them.
        port->pen(state_of(report, tool));
        if (type == LIBINPUT_EVENT_TABLET_TOOL_TIP)
            port->button(1, touches_);
    }

    void let_go() override
    {
        touches_ = false;
        Part::let_go();
    }

private:
    /// The largest area of that shape at the top left covers the screen. Zeros stand for the whole tablet.
    bool use_area(double width, double height, double tablet_shape)
    {
        if ((width == 0) != (height == 0))
            return false;
        const double stretch = width == 0 ? 1 : width / height / tablet_shape;
        scale_ = {std::max(1 / stretch, 1.0), std::max(stretch, 1.0)};
        return true;
    }

    input::PenState state_of(libinput_event_tablet_tool* report, libinput_tablet_tool* tool) const
    {
        // Some tablets reach a little beyond their stated edges.
        const auto within = [](double fraction) { return std::clamp(fraction, 0.0, 1.0); };
        input::PenState state{
            .x = within(libinput_event_tablet_tool_get_x_transformed(report, 1) * scale_[0]),
            .y = within(libinput_event_tablet_tool_get_y_transformed(report, 1) * scale_[1]),
            .pressure = touches_ ? 1.0 : 0.0,
            .tilt_x = libinput_event_tablet_tool_get_tilt_x(report),
            .tilt_y = libinput_event_tablet_tool_get_tilt_y(report),
            .wheel = std::remainder(libinput_event_tablet_tool_get_rotation(report), 360) / 180,
        };
        if (libinput_tablet_tool_has_pressure(tool))
            state.pressure = curve_(libinput_event_tablet_tool_get_pressure(report));
        if (libinput_tablet_tool_has_slider(tool))
            state.wheel = libinput_event_tablet_tool_get_slider_position(report);
        return state;
    }

    bool is_eraser_;
    bool touches_ = false;
    PressureCurve curve_;
    std::array<double, 2> scale_{1, 1};
};

} // namespace

std::unique_ptr<Part> make_pen(libinput_device* device, bool is_eraser)
{
    return std::make_unique<PenPart>(device, is_eraser);
}

} // namespace drivers
