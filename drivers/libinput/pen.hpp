#pragma once

#include "drivers/libinput/part.hpp"
#include "drivers/libinput/pressure_curve.hpp"

namespace drivers {

/// Represents one end of a pen. It belongs to the first pen with a serial number that it meets, and also serves every
/// pen that has none. A stylus stands for any tool but an eraser.
class PenPart : public Part {
public:
    /// A tablet starts with parts for no serial number, which clients can configure before any pen comes near.
    PenPart(libinput_device* device, bool is_eraser, std::uint64_t serial = 0);

    bool is_same_end(libinput_tablet_tool* tool) const;
    bool can_serve(libinput_tablet_tool* tool) const;
    /// Makes the part report the tablet's events, until this tool leaves.
    void serve(libinput_tablet_tool* tool);

    void handle(libinput_event* event) override;
    std::optional<Movement> movement(libinput_event* event) const override;
    void let_go() override;

private:
    /// Returns null for an event that is not of this part's tool.
    libinput_event_tablet_tool* report_in(libinput_event* event) const;
    bool use_area(double width, double height, double tablet_shape);
    input::PenState state_of(libinput_event_tablet_tool* report) const;
    void show_identity(bool is_near);

    const bool is_eraser_;
    const double product_;
    std::uint64_t serial_;
    /// These are of the tool that came near last.
    std::uint32_t last_serial_ = 0;
    std::uint32_t last_tool_id_ = 0;
    bool is_serving_ = false;
    bool touches_ = false;
    PressureCurve curve_;
    std::array<double, 2> scale_{1, 1};
};

} // namespace drivers
