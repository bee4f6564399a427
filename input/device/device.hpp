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
    /// Equal if the axis has no limits.
    double minimum = -1;
    double maximum = -1;
    double value = 0;
    /// For an axis that scrolls. One click of a wheel adds `scroll_increment` to it.
    std::optional<ScrollAxis> scrolls;

    static constexpr double scroll_increment = 120;
    static constexpr double absolute_range = 65535;
    /// For pens. Clients scale by an axis's range, but take a tilt for degrees.
    static constexpr double pen_range = (1 << 24) - 1;
    static constexpr double pressure_range = 65535;
    static constexpr double tilt_range = 64;
    static constexpr double wheel_range = 900;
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
    /// The other half of a pair of masters; null for a slave.
    Device* paired() const { return is_master() ? paired_master : nullptr; }

    /// The device whose position goes with this one's events: a master pointer, or itself if it floats.
    const Device& pointer() const;
    Device& pointer() { return const_cast<Device&>(std::as_const(*this).pointer()); }
    Sprite& sprite() const { return pointer().own_sprite_; }
    /// The keyboard whose modifiers go with this one's events. Null for a floating pointer.
    KeyProcessor* keyboard() const;

    /// The slave that a master takes its classes from; else the device itself.
    const Device& class_source() const { return last_source ? *last_source : *this; }

    bool is_frozen() const;
    /// An XTEST pointer lists ten buttons, but can press all that its master has.
    bool has_button(int number) const;
    /// An event from this device with the time, position and state of this moment.
    Event event_now(EventType type);
    /// Fills in the state of buttons and modifiers.
    void note_state(Event& event) const;

    Input& input;
    const int id;
    const Role role;
    const DeviceDescription description;
    bool enabled = true;
    /// For a master: whether core clients get its events.
    bool sends_core_events = true;

    /// For a slave: what it is attached to. Null while it floats.
    Device* master = nullptr;
    /// For a slave that floats only for the time of a grab.
    os::Weak<Device> master_before_grab;
    /// For a master: the other of its pair, its XTEST slave, and the slave whose classes it has taken on.
    Device* paired_master = nullptr;
    Device* test_slave = nullptr;
    os::Weak<Device> last_source;

    /// A master keyboard has one, which its slaves share; so does a slave keyboard while it floats.
    std::shared_ptr<KeyProcessor> own_keyboard;
    Focus focus;

    /// Keys or buttons that are down on the device itself, before any mapping or freeze.
    CodeSet held;
    /// Keys or buttons that are down as far as clients know.
    CodeSet down;
    /// From button 1 on: the number that each is reported as, or zero.
    std::vector<std::uint8_t> button_map;
    std::vector<Axis> axes;
    Acceleration acceleration;
    /// Applied to what a pointer reports: a matrix of three rows, for positions from 0 to 1.
    std::array<float, 9> transform = description.transform;
    /// Who got the beginning of the gesture under way, and so gets the rest.
    std::optional<Grab> gesture_receiver;

    std::optional<ActiveGrab> grab;
    dix::Time last_grab_time;

    /// Who has had a motion hint for which window, and gets no more until something changes.
    struct MotionHint {
        os::Weak<dix::Window> window;
        std::vector<os::Weak<dix::Client>> clients;
    } motion_hint;

    dix::Attachments attachments;

private:
    mutable Sprite own_sprite_;
};

} // namespace input
