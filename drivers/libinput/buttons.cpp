#include "drivers/libinput/buttons.hpp"

#include <algorithm>
#include <utility>

#include <linux/input-event-codes.h>

namespace drivers {
namespace {

/// 4 to 7 are the wheel's.
constexpr int first_side_button = 8;
constexpr int first_numbered_button = first_side_button + BTN_JOYSTICK - BTN_SIDE;

} // namespace

int button_number(std::uint32_t code)
{
    switch (code) {
    case BTN_LEFT: return 1;
    case BTN_MIDDLE:
    case BTN_STYLUS: return 2;
    case BTN_RIGHT:
    case BTN_STYLUS2: return 3;
    case BTN_STYLUS3: return first_side_button;
    default:
        if (code >= BTN_0 && code <= BTN_9)
            return first_numbered_button + static_cast<int>(code - BTN_0);
        return code >= BTN_SIDE && code < BTN_JOYSTICK ? first_side_button + static_cast<int>(code - BTN_SIDE) : 0;
    }
}

std::uint32_t button_code(int number)
{
    for (std::uint32_t code = BTN_0; code < BTN_JOYSTICK && number != 0; ++code)
        if (button_number(code) == number)
            return code;
    return 0;
}

bool DragLock::configure(std::span<const double> buttons)
{
    if (buttons.size() > 1 && (buttons.size() % 2 != 0 || std::ranges::count(buttons, 0) > 0))
        return false;
    meta_button_ = buttons.size() == 1 ? static_cast<int>(buttons[0]) : 0;
    pairs_.clear();
    for (std::size_t i = 0; i + 1 < buttons.size(); i += 2)
        pairs_[static_cast<int>(buttons[i])] = static_cast<int>(buttons[i + 1]);
    is_armed_ = false;
    return true;
}

void DragLock::filter(int button, bool down, const Report& report)
{
    if (meta_button_ != 0 && button == meta_button_) {
        is_armed_ = is_armed_ || down;
    } else if (const auto pair = pairs_.find(button); pair != pairs_.end()) {
        if (!down)
            return;
        const bool was_locked = locked_.erase(pair->second) > 0;
        if (!was_locked)
            locked_.insert(pair->second);
        report(pair->second, !was_locked);
    } else if (locked_.contains(button)) {
        // The release that follows this press is the one that counts.
        if (down)
            locked_.erase(button);
    } else {
        if (down && std::exchange(is_armed_, false))
            locked_.insert(button);
        report(button, down);
    }
}

void DragLock::forget()
{
    is_armed_ = false;
    locked_.clear();
}

} // namespace drivers
