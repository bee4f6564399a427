#pragma once

#include "input/xkb/keyboard.hpp"

namespace input::xkb {

/// Types keysyms on a slave keyboard, for a source that knows characters and not keys, such as a VNC viewer.
///
/// It presses or lifts Shift and AltGr around a key where the layout needs that. A keysym that the layout lacks is
/// bound to an unused keycode. When those run out, the one that was typed longest ago is bound again.
class Typist {
public:
    /// The slave must outlive the typist.
    explicit Typist(Device& slave) : slave_{slave} {}

    void press(Keysym symbol);
    void release(Keysym symbol);

private:
    /// A key, and the modifiers that must change for it to give the keysym.
    struct Stroke {
        int keycode = 0;
        Bits toggled = 0;
    };

    std::optional<Stroke> find_stroke(Keysym symbol) const;
    /// Returns the keys to press or lift to toggle the modifiers, or nothing if this slave cannot do that.
    std::optional<std::vector<int>> keys_that_toggle(Bits modifiers) const;
    std::optional<Stroke> bind_spare_key(Keysym symbol);
    void flip(int keycode);

    Device& slave_;
    /// These keys are down for these keysyms.
    std::map<Keysym, int> held_;
};

} // namespace input::xkb
