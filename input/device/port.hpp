#pragma once

#include "os/handle.hpp"

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

/// The one door through which input enters the server. This is all that drivers know of it.
namespace input {

enum class DeviceKind { keyboard, pointer };
enum class ScrollAxis { vertical, horizontal };

enum class Phase { begin, update, end };
enum class GestureKind { pinch, swipe };

/// What has changed since a gesture's last event. Distances are in pixels.
struct GestureMotion {
    double dx = 0;
    double dy = 0;
    double unaccelerated_dx = 0;
    double unaccelerated_dy = 0;
    /// For a pinch: relative to its start; and the turn, in degrees clockwise.
    double scale = 1;
    double angle = 0;
    /// At the end: the gesture was broken off.
    bool cancelled = false;
};

struct Leds {
    bool caps_lock = false;
    bool num_lock = false;
    bool scroll_lock = false;
};

/// A tablet's tool, near the surface or on it.
struct PenState {
    /// As for Port::move_to().
    double x = 0;
    double y = 0;
    /// From 0 to 1.
    double pressure = 0;
    /// In degrees from upright, towards the right and towards the user.
    double tilt_x = 0;
    double tilt_y = 0;
    /// An airbrush's wheel or the turn of a pen's barrel, from -1 to 1.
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
    /// Without it, the property is read-only. The values are finite, but there may be any number of them.
    std::function<Verdict(std::span<const double>)> change;
    std::string text;
};

/// What a pointer is, which decides its axes. Touchscreens and touchpads with gestures are known by their fingers.
enum class PointerForm { mouse, touchpad, absolute, stylus, eraser };

/// udev's names for the parts of a keyboard's layout, in the order of _XKB_RULES_NAMES.
inline constexpr std::array layout_properties{"XKBRULES", "XKBMODEL", "XKBLAYOUT", "XKBVARIANT", "XKBOPTIONS"};

struct DeviceDescription {
    std::string name;
    DeviceKind kind = DeviceKind::pointer;
    /// For a pointer: its highest button, and whether it calls scroll().
    int buttons = 10;
    bool scrolls = false;
    /// How many fingers a touchscreen tracks, and how many a touchpad's gestures can have.
    int touches = 0;
    int gesture_fingers = 0;
    /// For a keyboard with lights.
    std::function<void(Leds)> show_leds;

    PointerForm form = PointerForm::mouse;
    std::vector<DriverProperty> properties;
    /// How it starts. Clients can change these.
    bool floats = false;
    std::array<float, 9> transform{1, 0, 0, 0, 1, 0, 0, 0, 1};
    std::vector<int> button_map;
    /// For a keyboard: XKBLAYOUT and its kin, where they may differ from the server's.
    std::map<std::string, std::string> layout;
};

/// A device, plugged in. Destroying the port unplugs it, and releases whatever it held down.
class Port : os::Pinned {
public:
    virtual ~Port() = default;

    /// X keycodes, 8 to 255, are the kernel's plus 8. Others are ignored, and the server does the auto-repeat.
    virtual void key(int keycode, bool down) = 0;
    /// 1 is left, 2 middle, 3 right; 4 to 7 are the wheel's; 8 and up are further buttons.
    virtual void button(int number, bool down) = 0;
    /// In pixels, already accelerated.
    virtual void move_by(double dx, double dy) = 0;
    /// The same, with what the device measured, which games read from raw events.
    virtual void move_accelerated(double dx, double dy, double measured_dx, double measured_dy) = 0;
    /// As fractions, from 0 to 1, of the screen's width and height.
    virtual void move_to(double x, double y) = 0;
    /// In clicks of a wheel, or fractions of one; positive is down or right.
    virtual void scroll(ScrollAxis axis, double clicks) = 0;
    /// `slot` tells fingers apart. The place is as for move_to(), and is ignored at the end.
    virtual void touch(Phase phase, int slot, double x, double y) = 0;
    virtual void gesture(GestureKind kind, Phase phase, int fingers, const GestureMotion& motion) = 0;
    /// For a stylus or an eraser. Its tip is button 1.
    virtual void pen(const PenState& state) = 0;
    /// Releases whatever it holds down, and stays plugged in.
    virtual void let_go() = 0;
};

class Hub : os::Pinned {
public:
    virtual ~Hub() = default;

    /// The port must not outlive the hub. Null if the server has no room for another device.
    virtual std::unique_ptr<Port> plug(DeviceDescription description) = 0;
};

} // namespace input
