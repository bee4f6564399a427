#pragma once

#include "dix/time.hpp"
#include "dix/window/window.hpp"

namespace input {

class Device;

/// Where a keyboard's events go: a window, or one of the special values.
struct FocusTarget {
    dix::Window* window = nullptr;
    /// What applies when there is no window.
    std::uint32_t special = x::input_focus::none;

    /// Throws BadWindow, or BadMatch for a window that is not viewable. Values up to `last_special` name no window.
    static FocusTarget from_client(dix::Client& client, x::Id id, std::uint32_t last_special);

    x::Id id() const { return window ? window->id() : special; }
    bool is_pointer_root() const { return id() == x::input_focus::pointer_root; }
    bool operator==(const FocusTarget& other) const { return id() == other.id(); }
};

struct Focus {
    FocusTarget target{.special = x::input_focus::pointer_root};
    /// One of x::input_focus.
    std::uint32_t revert_to = x::input_focus::none;
    dix::Time last_change = dix::Time::now();
};

/// The device's focus, or the master keyboard's if it follows that.
FocusTarget effective_focus(const Device& device);
/// The window that key events go no higher than. Null if they are discarded.
dix::Window* focus_window(const Device& device);
/// The window that key events start from: the pointer's, if that is within the focus.
dix::Window* key_source_window(const Device& device);
/// For the `focus` flag of crossing events.
bool is_within_focus(const Device& keyboard, const dix::Window& window);

} // namespace input
