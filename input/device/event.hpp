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

/// The numbers are XInput 2's, which up to 10 are also the core protocol's.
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
};

/// A set of events, in the bits of some dialect.
using Mask = std::uint64_t;

/// One bit for each keycode, or for each button.
using CodeSet = std::bitset<256>;

/// The bytes of a set as the protocols send them: code 0 is the lowest bit of the first.
inline std::array<std::uint8_t, 32> bytes_of(const CodeSet& codes)
{
    std::array<std::uint8_t, 32> bytes{};
    for (std::size_t code = 0; code < codes.size(); ++code)
        bytes[code / 8] |= codes[code] << code % 8;
    return bytes;
}

/// A place on a screen, finer than a pixel.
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
    /// What events report, and what passive grabs are matched with.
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

/// Why a crossing or a change of focus happened. The last two are for XInput 2's enter and focus grabs.
enum class Mode { normal, grab, ungrab, while_grabbed, passive_grab, passive_ungrab };

/// The one kind of input event. Core, XInput 1 and XInput 2 events are encodings of it, made at delivery.
struct Event {
    EventType type = EventType::motion;
    /// The device that it is reported for, and the ID of the slave that it came from.
    os::Weak<Device> device;
    int source_id = 0;
    dix::Time time;
    /// A keycode, a button, an x::NotifyDetail, or the number of fingers in a gesture.
    int detail = 0;
    Mode mode = Mode::normal;
    Position position;
    AxisValues axes;
    /// For relative motion that the driver has accelerated: the distances before that.
    std::optional<std::array<double, 2>> measured_motion;
    /// A key press made by auto-repeat.
    bool is_repeat = false;
    /// A motion that a client asked for.
    bool is_warp = false;
    /// A wheel button made from smooth scrolling, or the reverse; a pointer event made from a touch, or that touch.
    bool is_emulated = false;
    /// For a touch, and for the pointer events made from it. No touch has the ID zero.
    std::uint32_t touch_id = 0;
    /// The touch has ended, but not yet for the client that is told.
    bool is_pending_end = false;
    GestureMotion gesture;

    /// The state just before the event.
    CodeSet buttons;
    KeyboardState keyboard;

    bool is_key() const { return type == EventType::key_press || type == EventType::key_release; }
    bool is_button() const { return type == EventType::button_press || type == EventType::button_release; }
    bool is_release() const { return type == EventType::key_release || type == EventType::button_release; }
    bool is_gesture() const { return type >= EventType::pinch_begin; }
    bool is_crossing() const { return type == EventType::enter || type == EventType::leave; }
    bool is_focus() const { return type == EventType::focus_in || type == EventType::focus_out; }
};

/// The core protocol's SETofKEYBUTMASK, with the group where XKB puts it.
inline std::uint32_t core_state(const KeyboardState& keyboard, const CodeSet& buttons)
{
    std::uint32_t state = keyboard.lookup_modifiers | (keyboard.group.effective & 3) << 13;
    for (int button = 1; button <= 5; ++button)
        state |= buttons[button] << (7 + button);
    return state;
}

} // namespace input
