#pragma once

#include "dix/time.hpp"
#include "input/device/port.hpp"
#include "os/weak.hpp"
#include "render/region/geometry.hpp"

#include <bitset>
#include <cmath>
#include <optional>

namespace dix {
class Screen;
}

namespace input {

class Device;

/// The values are XInput 2's event types. Those up to 10 are also the core protocol's event codes.
enum class EventType {
    key_press = 2,
    key_release,
    button_press,
    button_release,
    motion,
    enter,
    leave,
    focus_in,
    focus_out,
    touch_begin = 18,
    touch_update,
    touch_end,
    touch_ownership,
    pinch_begin = 27,
    pinch_update,
    pinch_end,
    swipe_begin,
    swipe_update,
    swipe_end,
    /// Only XInput 1 has these two, so no XInput 2 mask can have their bits.
    proximity_in = 62,
    proximity_out,
};

/// A set of events, in the bits of some dialect.
using Mask = std::uint64_t;

/// A set of keycodes or of buttons.
using CodeSet = std::bitset<256>;

/// Returns a set as the protocols send it: code 0 is the lowest bit of the first byte.
inline std::array<std::uint8_t, 32> bytes_of(const CodeSet& codes)
{
    std::array<std::uint8_t, 32> bytes{};
    for (std::size_t code = 0; code < codes.size(); ++code)
        bytes[code / 8] |= codes[code] << code % 8;
    return bytes;
}

/// A position on a screen, with subpixel precision.
struct Position {
    dix::Screen* screen = nullptr;
    double x = 0;
    double y = 0;

    render::Point pixel() const { return {static_cast<int>(std::floor(x)), static_cast<int>(std::floor(y))}; }
};

/// The modifiers and the group of a keyboard, as XKB defines them.
struct KeyboardState {
    template <class T>
    struct Parts {
        T base = 0;
        T latched = 0;
        T locked = 0;
        T effective = 0;

        bool operator==(const Parts&) const = default;
    };

    Parts<std::uint32_t> modifiers;
    Parts<int> group;
    /// Events report the lookup modifiers, and passive grabs are matched against the grab modifiers.
    std::uint32_t lookup_modifiers = 0;
    std::uint32_t grab_modifiers = 0;

    bool operator==(const KeyboardState&) const = default;
};

/// The axes of a device that an event reports.
struct AxisValues {
    static constexpr int capacity = 8;

    std::uint32_t present = 0;
    std::array<double, capacity> values{};

    bool has(int axis) const { return present >> axis & 1; }
    void set(int axis, double value)
    {
        present |= 1U << axis;
        values[axis] = value;
    }
};

/// The reason for a crossing or a change of focus. The last two values belong to XInput 2's enter and focus grabs.
enum class Mode { normal, grab, ungrab, while_grabbed, passive_grab, passive_ungrab };

/// The one kind of input event. Core, XInput 1 and XInput 2 events are encodings of it, made at delivery.
struct Event {
    EventType type = EventType::motion;
    /// The event is reported for `device`, and came from the slave whose ID is `source_id`.
    os::Weak<Device> device;
    int source_id = 0;
    dix::Time time;
    /// The detail is a keycode, a button, an x::NotifyDetail, or the number of fingers in a gesture.
    int detail = 0;
    Mode mode = Mode::normal;
    Position position;
    AxisValues axes;
    /// Relative motion carries its distances from before the driver's acceleration.
    std::optional<std::array<double, 2>> measured_motion;
    /// This is set for a key press that auto-repeat generated.
    bool is_repeat = false;
    /// This is set for motion that a client requested by warping the pointer.
    bool is_warp = false;
    /// This is set for a wheel button generated from smooth scrolling and the reverse, and for a touch that emulates
    /// the pointer and the pointer events generated from it.
    bool is_emulated = false;
    /// This identifies the touch in touch events and in the pointer events generated from them. It is zero in others.
    std::uint32_t touch_id = 0;
    /// This is set if the touch has ended, but the receiving client does not own it yet.
    bool is_pending_end = false;
    GestureMotion gesture;

    /// The buttons and the keyboard state are those from just before the event.
    CodeSet buttons;
    KeyboardState keyboard;

    bool is_key() const { return type == EventType::key_press || type == EventType::key_release; }
    bool is_button() const { return type == EventType::button_press || type == EventType::button_release; }
    bool is_release() const { return type == EventType::key_release || type == EventType::button_release; }
    bool is_gesture() const { return type >= EventType::pinch_begin && type <= EventType::swipe_end; }
    bool is_proximity() const { return type >= EventType::proximity_in; }
    bool is_crossing() const { return type == EventType::enter || type == EventType::leave; }
    bool is_focus() const { return type == EventType::focus_in || type == EventType::focus_out; }
};

/// Returns the core protocol's SETofKEYBUTMASK, with XKB's group in bits 13 and 14.
inline std::uint32_t core_state(const KeyboardState& keyboard, const CodeSet& buttons)
{
    std::uint32_t state = keyboard.lookup_modifiers | (keyboard.group.effective & 3) << 13;
    for (int button = 1; button <= 5; ++button)
        state |= buttons[button] << (7 + button);
    return state;
}

} // namespace input
