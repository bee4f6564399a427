#pragma once

#include "drivers/backend.hpp"
#include "drivers/libinput/input_rule.hpp"
#include "drivers/seat/seat.hpp"

namespace drivers {

/// Plugs a seat's keyboards and pointers into the hub as they come and go, and while the seat is active.
std::unique_ptr<InputSource> open_libinput(os::EventLoop& loop, Seat& seat, const std::string& seat_name,
                                           const std::vector<InputRule>& rules, input::Hub& hub);

} // namespace drivers
