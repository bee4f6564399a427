#pragma once

#include "input/device/steering.hpp"
#include "os/event_loop.hpp"

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

/// All input from drivers enters the server through this interface, and drivers know nothing else of the input layer.
namespace input {

enum class DeviceKind { keyboard, pointer };
enum class ScrollAxis { vertical, horizontal };

enum class Phase { begin, update, end };
enum class GestureKind { pinch, swipe };

/// The motion of a gesture since its last event. Distances are in pixels.
struct GestureMotion {
    double dx = 0;
    double dy = 0;
    double unaccelerated_dx = 0;
    double unaccelerated_dy = 0;
    /// A pinch has a scale, relative to its start, and a rotation since the last event, in degrees clockwise.
    double scale = 1;
    double angle = 0;
    /// This is set in the last event of a gesture that was cancelled.
    bool cancelled = false;
};

struct Leds {
    bool caps_lock = false;
    bool num_lock = false;
    bool scroll_lock = false;
};

/// The state of a tablet tool that is in proximity or touches the tablet.
struct PenState {
    /// The position is given as for Port::move_to().
    double x = 0;
    double y = 0;
    /// Pressure runs from 0 to 1.
    double pressure = 0;
    /// Tilt is in degrees from upright, positive towards the right and towards the user.
    double tilt_x = 0;
    double tilt_y = 0;
    /// This is an airbrush's wheel or the rotation of a pen's barrel, from -1 to 1.
    double wheel = 0;
};

/// A setting or a fact that a driver shows to clients, as a property of its device. They cannot delete it.
struct DriverProperty {
    /// Bytes and `integers` have the type INTEGER; the others are CARDINAL, FLOAT and STRING.
    enum class Type { bytes, integers, cardinals, reals, text };
    enum class Verdict { accepted, invalid, unavailable };

    std::string name;
    Type type = Type::bytes;
    std::vector<double> values;
    /// Applies a client's new values, which are finite but may be of any number. If this is empty, the property is
    /// read-only.
    std::function<Verdict(std::span<const double>)> change;
    std::string text;
};

/// The kind of a pointing device, which decides its axes. Touchscreens and touchpads with gestures are recognised by
/// DeviceDescription's `touches` and `gesture_fingers`.
enum class PointerForm { mouse, touchpad, absolute, stylus, eraser, pad };
enum class PadControl { strip, ring };

/// These are udev's names for the parts of a keyboard's layout, in the order of _XKB_RULES_NAMES.
inline constexpr std::array layout_properties{"XKBRULES", "XKBMODEL", "XKBLAYOUT", "XKBVARIANT", "XKBOPTIONS"};

struct DeviceDescription {
    std::string name;
    DeviceKind kind = DeviceKind::pointer;
    /// A pointer states its highest button, and whether it calls Port::scroll().
    int buttons = 10;
    bool scrolls = false;
    /// A touchscreen states how many touches it tracks, and a touchpad how many fingers its gestures can have.
    int touches = 0;
    int gesture_fingers = 0;
    /// A tablet's pad states how many touch strips and rings it has. The first two of each are used.
    int strips = 0;
    int rings = 0;
    /// The server calls this to set a keyboard's LEDs. It is empty if the device has none.
    std::function<void(Leds)> show_leds;

    PointerForm form = PointerForm::mouse;
    std::vector<DriverProperty> properties;
    /// These three are initial values, which clients can change.
    bool floats = false;
    Transform transform = identity_transform;
    std::vector<int> button_map;
    /// A keyboard whose layout may differ from the server's gives it here, under the names in `layout_properties`.
    std::map<std::string, std::string> layout;
};

/// A driver's connection to one slave device. Destroying the port removes the device, and releases whatever it held
/// down.
class Port : os::Pinned {
public:
    virtual ~Port() = default;

    /// Presses or releases a key. X keycodes, 8 to 255, are the kernel's plus 8; others are ignored. The server does
    /// the auto-repeat.
    virtual void key(int keycode, bool down) = 0;
    /// Presses or releases a button: 1 is left, 2 middle, 3 right, 4 to 7 are the wheel's, and 8 and up are extra
    /// buttons.
    virtual void button(int number, bool down) = 0;
    /// Moves the pointer by a distance in pixels. The server applies no acceleration.
    virtual void move_by(double dx, double dy) = 0;
    /// Moves the pointer as move_by() does, and also gives the unaccelerated distance, which games read from raw
    /// events.
    virtual void move_accelerated(double dx, double dy, double measured_dx, double measured_dy) = 0;
    /// Moves the pointer to a position given as fractions, from 0 to 1, of the screen's width and height.
    virtual void move_to(double x, double y) = 0;
    /// Scrolls by a number of wheel clicks, which may be fractional. Positive is down or right.
    virtual void scroll(ScrollAxis axis, double clicks) = 0;
    /// Reports a touch, which `slot` identifies. The position is given as for move_to(), and is ignored when the touch
    /// ends.
    virtual void touch(Phase phase, int slot, double x, double y) = 0;
    virtual void gesture(GestureKind kind, Phase phase, int fingers, const GestureMotion& motion) = 0;
    /// Reports the axes of a stylus or an eraser. Its tip is reported separately, as button 1. The pen is in proximity
    /// from then until let_go().
    virtual void pen(const PenState& state) = 0;
    /// Reports a finger on a pad, as a fraction of the way along a strip, or clockwise round a ring from its top.
    virtual void pad(PadControl control, int index, double position) = 0;
    /// Releases all keys and buttons, and ends all touches and gestures. The device stays plugged in.
    virtual void let_go() = 0;

    /// Dates the events that follow. Without a time, each has that of its own call.
    virtual void set_time(std::optional<os::Clock::time_point> time) = 0;
    /// Says where on the screen the device's own monitor is; see Steering::panel.
    virtual void set_panel(const Transform& panel) = 0;
    virtual Steering steering() const = 0;
    /// Changes one of the description's properties, and tells clients.
    virtual void show_property(const std::string& name, std::vector<double> values) = 0;
};

class Hub : os::Pinned {
public:
    virtual ~Hub() = default;

    /// Adds a slave device and returns its port, or null if no device ID is free. The port must not outlive the hub.
    virtual std::unique_ptr<Port> plug(DeviceDescription description) = 0;
};

} // namespace input
