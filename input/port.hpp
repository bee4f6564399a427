#pragma once

#include "os/handle.hpp"

#include <functional>
#include <memory>
#include <string>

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
    /// As fractions, from 0 to 1, of the screen's width and height.
    virtual void move_to(double x, double y) = 0;
    /// In clicks of a wheel, or fractions of one; positive is down or right.
    virtual void scroll(ScrollAxis axis, double clicks) = 0;
    /// `slot` tells fingers apart. The place is as for move_to(), and is ignored at the end.
    virtual void touch(Phase phase, int slot, double x, double y) = 0;
    virtual void gesture(GestureKind kind, Phase phase, int fingers, const GestureMotion& motion) = 0;
};

class Hub : os::Pinned {
public:
    virtual ~Hub() = default;

    /// The port must not outlive the hub. Null if the server has no room for another device.
    virtual std::unique_ptr<Port> plug(DeviceDescription description) = 0;
};

} // namespace input
