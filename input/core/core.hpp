#pragma once

#include "input/device/device.hpp"
#include "input/grab/passive_grabs.hpp"

/// The core protocol's side of input.
namespace input {

std::unique_ptr<Dialect> make_core_dialect();

void add_focus_requests(Input& input);
void add_grab_requests(Input& input);
void add_keyboard_requests(Input& input);
void add_pointer_requests(Input& input);

// The rest is what XInput does in the same way for any device.

/// The fields that core key, button and motion events have, and XInput 1's too.
template <class WireEvent>
WireEvent pointer_fields(const Event& event, const dix::Window& window, const dix::Window* child)
{
    const bool same_screen = &window.screen() == event.position.screen;
    const render::Point root = event.position.pixel();
    const render::Point local = same_screen ? root - window.origin() : render::Point{};
    WireEvent fields{.time = event.time.timestamp(),
                     .root = event.position.screen->root().id(),
                     .event = window.id(),
                     .child = same_screen ? dix::id_of(child) : x::none,
                     .root_x = root.x,
                     .root_y = root.y,
                     .event_x = local.x,
                     .event_y = local.y,
                     .state = core_state(event.keyboard, event.buttons)};
    if constexpr (requires { fields.same_screen; })
        fields.same_screen = same_screen;
    return fields;
}

/// If not, each repeated press of a key comes after a release.
bool wants_detectable_repeat(const dix::Client& client);

/// Whether a client that selects motion hints is due one. If so, it is not due another until something changes.
bool take_motion_hint(Device& device, dix::Client& client, dix::Window& window);

void stop_motion_hint(Device& device, const dix::Client& client);

/// Where SendEvent's destination leads: the first window to try, and the last. Empty if nowhere.
struct Destination {
    dix::Window* first = nullptr;
    const dix::Window* last = nullptr;
};
Destination resolve_destination(const Device& keyboard, dix::Client& client, x::Id destination);

/// Checks a key or a button, and modifiers, either of which may be "any".
Trigger core_trigger(EventType type, int detail, std::uint32_t modifiers);

struct Warp {
    x::Id source_window;
    x::Id target_window;
    /// A width or a height of zero reaches to the window's edge.
    render::Point source_corner;
    render::Size source_size;
    /// From the target window's origin, or without one from where the pointer is.
    render::Point offset;
};
void warp_pointer(Device& pointer, dix::Client& client, const Warp& warp);

/// Throws BadValue for a map of the wrong length. With `unique`, also for a button that occurs twice.
x::MappingStatus set_button_map(Device& pointer, wire::Bytes map, bool unique);

/// Each value that is given may be -1 for the default. Throws BadValue for others that make no sense.
void change_acceleration(Device& pointer, std::optional<int> numerator, std::optional<int> denominator,
                         std::optional<int> threshold);

} // namespace input
