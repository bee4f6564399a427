#pragma once

#include "dix/time.hpp"
#include "dix/window/window.hpp"

namespace input {

class Device;

/// Where a keyboard's events go: a window, or one of the special values.
struct FocusTarget {
    dix::Window* window = nullptr;
    /// This value of x::input_focus applies if `window` is null.
    std::uint32_t special = x::input_focus::none;

    /// Resolves a focus that a client names. Values up to `last_special` name no window. Throws BadWindow, or BadMatch
    /// for a window that is not viewable.
    static FocusTarget from_client(dix::Client& client, x::Id id, std::uint32_t last_special);

    x::Id id() const { return window ? window->id() : special; }
    bool is_pointer_root() const { return id() == x::input_focus::pointer_root; }
    bool operator==(const FocusTarget& other) const { return id() == other.id(); }
};

struct Focus {
    FocusTarget target{.special = x::input_focus::pointer_root};
    /// This is a value of x::input_focus.
    std::uint32_t revert_to = x::input_focus::none;
    dix::Time last_change = dix::Time::now();
};

/// Returns the device's focus, or the master keyboard's if the device's is FollowKeyboard.
FocusTarget effective_focus(const Device& device);
/// Returns the window above which key events do not propagate, or null if they are discarded.
dix::Window* focus_window(const Device& device);
/// Returns the window that key events start from: the pointer's window if that is within the focus window, and
/// otherwise focus_window().
dix::Window* key_source_window(const Device& device);
/// Returns whether a window is the focus window or an inferior of it, which is the `focus` flag of crossing events.
bool is_within_focus(const Device& keyboard, const dix::Window& window);

} // namespace input
