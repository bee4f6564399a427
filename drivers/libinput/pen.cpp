#include "drivers/libinput/pen.hpp"

#include "drivers/libinput/buttons.hpp"

#include <cmath>

#include <fmt/core.h>

namespace drivers {
namespace {

constexpr const char* serial_property = "libinput Tablet Tool Serial";
constexpr const char* tool_id_property = "libinput Tablet Tool ID";
/// GTK and mutter tell pens apart by this property of Xorg's wacom driver.
constexpr const char* wacom_property = "Wacom Serial IDs";

bool is_an_eraser(libinput_tablet_tool* tool)
{
    return libinput_tablet_tool_get_type(tool) == LIBINPUT_TABLET_TOOL_TYPE_ERASER;
}

bool is_leaving(libinput_event_tablet_tool* report)
{
    return libinput_event_tablet_tool_get_proximity_state(report) == LIBINPUT_TABLET_TOOL_PROXIMITY_STATE_OUT;
}

} // namespace

PenPart::PenPart(libinput_device* device, bool is_eraser, std::uint64_t serial)
    : is_eraser_{is_eraser}, product_{1.0 * libinput_device_get_id_product(device)}, serial_{serial}
{
    using Type = Setting::Type;
    // GTK and Qt tell the ends apart by these words.
    description.name = is_eraser ? " eraser" : " stylus";
    if (serial != 0)
        description.name += fmt::format(" ({:#x})", serial);
    description.form = is_eraser ? input::PointerForm::eraser : input::PointerForm::stylus;
    description.properties = {{serial_property, Type::cardinals, {0}},
                              {tool_id_property, Type::cardinals, {0}},
                              {wacom_property, Type::integers, {product_, 0, 0, 0, 0}}};
    settings.push_back({"Tablet Tool Pressurecurve",
                        Type::reals,
                        {PressureCurve::straight.begin(), PressureCurve::straight.end()},
                        [this](libinput_device*, Setting::Values values) { return curve_.configure(values); }});
    double width = 0;
    double height = 0;
    if (libinput_device_get_size(device, &width, &height) == 0 && width > 0 && height > 0)
        settings.push_back({"Tablet Tool Area Ratio",
                            Type::cardinals,
                            {0, 0},
                            [this, shape = width / height](libinput_device*, Setting::Values values) {
                                return use_area(values[0], values[1], shape);
                            }});
}

bool PenPart::is_same_end(libinput_tablet_tool* tool) const
{
    return is_an_eraser(tool) == is_eraser_;
}

bool PenPart::can_serve(libinput_tablet_tool* tool) const
{
    const std::uint64_t serial = libinput_tablet_tool_get_serial(tool);
    return is_same_end(tool) && (serial == 0 || serial_ == 0 || serial == serial_);
}

void PenPart::serve(libinput_tablet_tool* tool)
{
    is_serving_ = true;
    if (serial_ == 0)
        serial_ = libinput_tablet_tool_get_serial(tool);
    last_serial_ = static_cast<std::uint32_t>(libinput_tablet_tool_get_serial(tool));
    last_tool_id_ = static_cast<std::uint32_t>(libinput_tablet_tool_get_tool_id(tool));
    port->show_property(serial_property, {1.0 * last_serial_});
    port->show_property(tool_id_property, {1.0 * last_tool_id_});
    show_identity(true);
}

/// The values are the tablet's ID, then the serial number and ID of the last tool, then those of the one that is near.
void PenPart::show_identity(bool is_near)
{
    const double serial = static_cast<std::int32_t>(last_serial_);
    const double id = static_cast<std::int32_t>(last_tool_id_);
    port->show_property(wacom_property, {product_, serial, id, is_near ? serial : 0, is_near ? id : 0});
}

libinput_event_tablet_tool* PenPart::report_in(libinput_event* event) const
{
    const auto type = libinput_event_get_type(event);
    if (!is_serving_ || type < LIBINPUT_EVENT_TABLET_TOOL_AXIS || type > LIBINPUT_EVENT_TABLET_TOOL_BUTTON)
        return nullptr;
    return libinput_event_get_tablet_tool_event(event);
}

void PenPart::handle(libinput_event* event)
{
    auto* report = report_in(event);
    if (!report)
        return;
    const auto type = libinput_event_get_type(event);
    if (type == LIBINPUT_EVENT_TABLET_TOOL_BUTTON)
        return port->button(button_number(libinput_event_tablet_tool_get_button(report)),
                            libinput_event_tablet_tool_get_button_state(report) == LIBINPUT_BUTTON_STATE_PRESSED);
    // Once the tool has left, its axes are undefined.
    if (type == LIBINPUT_EVENT_TABLET_TOOL_PROXIMITY && is_leaving(report))
        return let_go();
    if (type == LIBINPUT_EVENT_TABLET_TOOL_TIP)
        touches_ = libinput_event_tablet_tool_get_tip_state(report) == LIBINPUT_TABLET_TOOL_TIP_DOWN;
    // The tip's event brings its own axes: no other comes for them.
    port->pen(state_of(report));
    if (type == LIBINPUT_EVENT_TABLET_TOOL_TIP)
        port->button(1, touches_);
}

std::optional<Movement> PenPart::movement(libinput_event* event) const
{
    auto* report = report_in(event);
    if (!report || libinput_event_get_type(event) != LIBINPUT_EVENT_TABLET_TOOL_AXIS)
        return std::nullopt;
    const input::PenState state = state_of(report);
    return Movement{true, state.x, state.y};
}

void PenPart::let_go()
{
    touches_ = false;
    Part::let_go();
    if (std::exchange(is_serving_, false))
        show_identity(false);
}

/// The largest area of that shape at the top left covers the screen. Zeros stand for the whole tablet.
bool PenPart::use_area(double width, double height, double tablet_shape)
{
    if ((width == 0) != (height == 0))
        return false;
    const double stretch = width == 0 ? 1 : width / height / tablet_shape;
    scale_ = {std::max(1 / stretch, 1.0), std::max(stretch, 1.0)};
    return true;
}

input::PenState PenPart::state_of(libinput_event_tablet_tool* report) const
{
    libinput_tablet_tool* tool = libinput_event_tablet_tool_get_tool(report);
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

} // namespace drivers
