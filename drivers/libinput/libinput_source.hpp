#pragma once

#include "drivers/backend.hpp"
#include "drivers/libinput/input_rule.hpp"
#include "drivers/seat/seat.hpp"

namespace drivers {

/// Plugs a seat's input devices into the hub as they come and go. They are silent while the seat is not active.
std::unique_ptr<InputSource> open_libinput(os::EventLoop& loop, Seat& seat, const std::string& seat_name,
                                           const std::vector<InputRule>& rules, input::Hub& hub);

} // namespace drivers
