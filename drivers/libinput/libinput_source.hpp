#pragma once

#include "drivers/backend.hpp"
#include "drivers/libinput/input_rule.hpp"
#include "drivers/libinput/monitor_link.hpp"
#include "drivers/seat/seat.hpp"

namespace drivers {

/// Returns a source that adds a seat's input devices to the hub, and removes them when they are unplugged. The devices
/// send no events while the seat is inactive.
std::unique_ptr<InputSource> open_libinput(os::EventLoop& loop, Seat& seat, const std::string& seat_name,
                                           const std::vector<InputRule>& rules, input::Hub& hub, MonitorLink& monitors);

} // namespace drivers
