#pragma once

#include "input/device/focus_state.hpp"
#include "input/device/grab_state.hpp"
#include "input/device/key_processor.hpp"
#include "input/device/port.hpp"
#include "input/device/sprite.hpp"
#include "input/settings.hpp"

namespace input {

class Input;

/// A valuator: something that a device measures.
struct Axis {
    std::string label;
    bool is_absolute = false;
    /// The minimum equals the maximum if the axis has no limits.
    double minimum = -1;
    double maximum = -1;
    double value = 0;
    /// This is set if the axis scrolls. One click of a wheel adds `scroll_increment` to the value.
    std::optional<ScrollAxis> scrolls;

    static constexpr double scroll_increment = 120;
    static constexpr double absolute_range = 65535;
    /// These are the ranges of a pen's axes. Clients scale by an axis's range, but read a tilt as degrees.
    static constexpr double pen_range = (1 << 24) - 1;
    static constexpr double pressure_range = 65535;
    static constexpr double tilt_range = 64;
    static constexpr double wheel_range = 900;
    /// A pad has the axes of Xorg's drivers: three that never change, then two for strips and two for rings.
    static constexpr int first_strip = 3;
    static constexpr int first_ring = 5;
    static constexpr double strip_range = 4096;
    static constexpr double ring_range = 71;
};

/// A master or a slave, as XInput 2 has them. Input enters through slaves, and goes on through their masters.
/// Core clients know only the masters.
class Device : public os::Trackable {
public:
    enum class Role { master, slave, test_slave };

    Device(Input& owner, int device_id, Role device_role, DeviceDescription device_description);

    bool is_master() const { return role == Role::master; }
    bool is_keyboard() const { return description.kind == DeviceKind::keyboard; }
    bool is_pen() const { return description.form == PointerForm::stylus || description.form == PointerForm::eraser; }
    /// Returns the other master of the pair, or null for a slave.
    Device* paired() const { return is_master() ? paired_master : nullptr; }

    /// Returns the device whose position this one's events report: a master pointer, or the device itself if it floats.
    const Device& pointer() const;
    Device& pointer() { return const_cast<Device&>(std::as_const(*this).pointer()); }
    Sprite& sprite() const { return pointer().own_sprite_; }
    /// Returns the keyboard whose modifiers this device's events report, or null for a floating pointer.
    KeyProcessor* keyboard() const;

    /// Returns the slave that a master takes its classes from, or the device itself if there is none.
    const Device& class_source() const { return last_source ? *last_source : *this; }

    bool is_frozen() const;
    /// An XTEST pointer lists ten buttons, but can press all that its master has.
    bool has_button(int number) const;
    dix::Time event_time() const { return reported_time ? *reported_time : dix::Time::now(); }
    /// Returns an event from this device with the current time, position and state.
    Event event_now(EventType type);
    /// Sets an event's buttons and modifiers to their current state.
    void note_state(Event& event) const;

    Input& input;
    const int id;
    const Role role;
    const DeviceDescription description;
    bool enabled = true;
    /// Core clients get a master's events only while this is set.
    bool sends_core_events = true;

    /// A slave is attached to this master. It is null while the slave floats.
    Device* master = nullptr;
    /// A slave that floats only because of a grab returns to this master afterwards.
    os::Weak<Device> master_before_grab;
    /// Only a master has these: the other master of its pair, its XTEST slave, and the slave whose classes it has taken
    /// on.
    Device* paired_master = nullptr;
    Device* test_slave = nullptr;
    os::Weak<Device> last_source;

    /// A master keyboard owns one and shares it with its slaves. A slave keyboard owns one only while it floats.
    std::shared_ptr<KeyProcessor> own_keyboard;
    Focus focus;

    /// These keys or buttons are physically down, before any mapping or freeze.
    CodeSet held;
    /// These keys or buttons are logically down, as far as clients know.
    CodeSet down;
    /// Element n is the number that button n + 1 is reported as, or zero if the button is disabled.
    std::vector<std::uint8_t> button_map;
    std::vector<Axis> axes;
    Acceleration acceleration;
    /// These are the two matrices of Steering.
    Transform transform = description.transform;
    Transform panel = identity_transform;
    /// A pen is in proximity while it is near its tablet. Any other device always is.
    bool is_in_proximity = !is_pen();
    /// While a driver reports an event, this is when it happened.
    std::optional<dix::Time> reported_time;
    /// The client that got the beginning of the current gesture gets the rest of it through this grab.
    std::optional<Grab> gesture_receiver;

    std::optional<ActiveGrab> grab;
    dix::Time last_grab_time;

    /// Records which clients have had a motion hint for a window. They get no other until a key, a button, a crossing,
    /// a grab or their own query resets it.
    struct MotionHint {
        os::Weak<dix::Window> window;
        std::vector<os::Weak<dix::Client>> clients;
    } motion_hint;

    dix::Attachments attachments;

private:
    mutable Sprite own_sprite_;
};

} // namespace input
