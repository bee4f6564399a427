#pragma once

#include "input/device/device.hpp"
#include "input/xkb/keymap/changes.hpp"
#include "input/xkb/state.hpp"

namespace input {

namespace xkb {

class KeyActions;
class KeyFilter;

/// Why something changed, as events report it: a key, or else a request.
struct Cause {
    int keycode = 0;
    int event_type = 0;
    int request_major = 0;
    int request_minor = 0;
};

struct Bell {
    /// From -100 to 100, relative to the keyboard's own volume.
    int percent = 0;
    /// Zero stands for the keyboard's own.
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

    /// The master, or the floating slave, that it belongs to.
    Device& device() const { return device_; }
    xkb::Cause cause() const;

    /// The first call compiles it. The reference lasts until the keymap changes.
    const xkb::Keymap& keymap() const;
    /// Returns the keys that the per-key repeat control lets repeat.
    CodeSet repeating_keys() const;
    /// Puts an edited copy in force. Clients are told of `touched`, and of whatever else in the map differs.
    void change_keymap(xkb::Keymap keymap, xkb::MapParts touched = {});
    /// Puts another keymap in force, also for slaves that had their own, and tells clients of a new keyboard.
    void replace_keymap(xkb::Keymap keymap);

    xkb::State full_state() const;
    /// Takes the base, latched and locked modifiers and groups from `parts`.
    void set_state(const KeyboardState& parts);

    const xkb::Controls& controls() const { return controls_; }
    /// Clients are told only of what differs, so one that answers ControlsNotify with SetControls comes to rest.
    void set_controls(const xkb::Controls& controls);
    void enable_controls(xkb::Bits affect, xkb::Bits values);

    xkb::Bits leds() const { return leds_; }
    /// Lights or puts out indicators, as far as their maps allow.
    void set_leds(xkb::Bits affect, xkb::Bits values);
    /// Brings the lights of the slaves up to date.
    void show_leds() const;

    void ring_bell(const xkb::Bell& bell) const;
    /// Rings the bell of that name, if AccessX feedback and its option are on.
    void give_feedback(xkb::Bits option, std::string_view name) const;

    Sounds sounds;

private:
    friend class xkb::KeyActions;

    void update_leds();
    /// Puts the keymap in force that a slave types with.
    void follow_source(Device& slave);
    void announce_other_keymap();

    Device& device_;
    mutable std::shared_ptr<const xkb::Keymap> keymap_;
    /// While a slave's own keymap is in force: that slave, and the keymap of the others.
    os::Weak<Device> keymap_owner_;
    std::shared_ptr<const xkb::Keymap> common_keymap_;
    xkb::Controls controls_;
    xkb::State state_;
    /// What the event of a RedirectKey action reports, while it is being reported.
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

/// An attachment of Input.
struct KeyboardSignals {
    /// The core keyboard mapping or modifier mapping of all devices that share the keyboard has changed.
    os::Signal<const Keyboard&, const x::MappingNotifyEvent&> mapping_changed;
};

} // namespace input
