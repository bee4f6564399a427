#pragma once

#include "input/device/device.hpp"
#include "input/xkb/keymap/changes.hpp"
#include "input/xkb/state.hpp"

namespace input {

namespace xkb {

class KeyActions;
class KeyFilter;

/// The cause of a change, as XKB events report it: a key or button event, or else a request.
struct Cause {
    int keycode = 0;
    int event_type = 0;
    int request_major = 0;
    int request_minor = 0;
};

struct Bell {
    /// The volume runs from -100 to 100, relative to the keyboard's base volume.
    int percent = 0;
    /// A pitch or a duration of zero stands for the keyboard's own.
    int pitch = 0;
    int duration = 0;
    x::Atom name = x::none;
    x::Id window = x::none;
    bool event_only = false;
};

} // namespace xkb

/// A keymap, its controls and its state: all that a master keyboard shares with its slaves.
/// Every change goes through a method here, which tells the clients that asked.
class Keyboard final : public KeyProcessor, public std::enable_shared_from_this<Keyboard> {
public:
    /// Starts with the keymap, controls and locks of `model`, or else with those of the server's settings.
    Keyboard(Device& device, const Keyboard* model);
    ~Keyboard() override;

    KeyboardState state() const override { return redirected_state_.value_or(state_); }
    std::uint32_t modifiers_of(const CodeSet& keys) const override;
    void filter(Device& slave, int keycode, bool down) override;
    void process(Event& event, const std::function<void(Event&)>& report) override;
    void note_button(const Event& event) override;

    /// Returns the master, or the floating slave, that owns the keyboard.
    Device& device() const { return device_; }
    xkb::Cause cause() const;

    /// Returns the keymap, and compiles it on first use. The reference is valid until the keymap changes.
    const xkb::Keymap& keymap() const;
    /// Returns the keys that the per-key repeat control lets repeat.
    CodeSet repeating_keys() const;
    /// Installs an edited copy of the keymap. Clients are told of `touched`, and of whatever else in the map differs.
    void change_keymap(xkb::Keymap keymap, xkb::MapParts touched = {});
    /// Installs a new keymap, also for slaves that had their own, and sends NewKeyboardNotify.
    void replace_keymap(xkb::Keymap keymap);

    xkb::State full_state() const;
    /// Sets the base, latched and locked modifiers and groups from `parts`, and derives the rest of the state.
    void set_state(const KeyboardState& parts);

    const xkb::Controls& controls() const { return controls_; }
    /// Sets the controls. Clients are told only of what differs, so one that answers ControlsNotify with SetControls
    /// does not loop.
    void set_controls(const xkb::Controls& controls);
    void enable_controls(xkb::Bits affect, xkb::Bits values);

    xkb::Bits leds() const { return leds_; }
    /// Turns the indicators in `affect` on or off, as far as their maps allow.
    void set_leds(xkb::Bits affect, xkb::Bits values);
    /// Sends the indicators' state to the LEDs of every slave that uses this keyboard.
    void show_leds() const;

    void ring_bell(const xkb::Bell& bell) const;
    /// Rings the bell of that name, if AccessX feedback and its option are on.
    void give_feedback(xkb::Bits option, std::string_view name) const;

    Sounds sounds;

private:
    friend class xkb::KeyActions;

    void update_leds();
    /// Switches to the keymap that a slave types with: its own, or else the common one.
    void follow_source(Device& slave);
    void announce_other_keymap();

    Device& device_;
    mutable std::shared_ptr<const xkb::Keymap> keymap_;
    /// While a slave's own keymap is active, these hold that slave and the keymap of the other slaves.
    os::Weak<Device> keymap_owner_;
    std::shared_ptr<const xkb::Keymap> common_keymap_;
    xkb::Controls controls_;
    xkb::State state_;
    /// This overrides the state while the event of a RedirectKey action is being reported.
    std::optional<KeyboardState> redirected_state_;
    std::optional<xkb::Cause> key_cause_;
    xkb::Bits leds_ = 0;
    xkb::Bits explicit_leds_ = 0;
    std::unique_ptr<xkb::KeyFilter> filter_;
    std::unique_ptr<xkb::KeyActions> actions_;
};

/// Returns Device::keyboard() with all of XKB's interface, or null for a floating pointer.
inline Keyboard* keyboard_of(const Device& device)
{
    return static_cast<Keyboard*>(device.keyboard());
}

/// The signals about all keyboards, stored as an attachment of Input.
struct KeyboardSignals {
    /// The core keyboard mapping or modifier mapping of all devices that share the keyboard has changed.
    os::Signal<const Keyboard&, const x::MappingNotifyEvent&> mapping_changed;
};

} // namespace input
