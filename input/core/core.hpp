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

// XInput shares the rest, and applies it to any device.

/// Returns an event with the fields filled in that key, button and motion events share in the core protocol and XInput
/// 1.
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

/// Returns whether a client has asked for detectable auto-repeat. Others get a release before each repeated press.
bool wants_detectable_repeat(const dix::Client& client);

/// Returns whether a client that selects motion hints is due one for the window, and records that it has had it.
bool take_motion_hint(Device& device, dix::Client& client, dix::Window& window);

/// Makes the client due a motion hint again.
void stop_motion_hint(Device& device, const dix::Client& client);

/// The first and the last window that SendEvent tries. If `first` is null, the event goes nowhere; if `last` is null,
/// it may propagate to the root.
struct Destination {
    dix::Window* first = nullptr;
    const dix::Window* last = nullptr;
};
Destination resolve_destination(const Device& keyboard, dix::Client& client, x::Id destination);

/// Returns the trigger for a key or a button with modifiers, either of which may be "any". Throws BadValue.
Trigger core_trigger(EventType type, int detail, std::uint32_t modifiers);

struct Warp {
    x::Id source_window;
    x::Id target_window;
    /// A width or a height of zero reaches to the window's edge.
    render::Point source_corner;
    render::Size source_size;
    /// The offset is from the target window's origin, or from the pointer's position if there is no target window.
    render::Point offset;
};
void warp_pointer(Device& pointer, dix::Client& client, const Warp& warp);

/// Sets a pointer's button mapping, or returns Busy if a button that would change is down. Throws BadValue for a map of
/// the wrong length or, with `unique`, for a button that occurs twice.
x::MappingStatus set_button_map(Device& pointer, wire::Bytes map, bool unique);

/// Changes the values that are given, where -1 restores the default. Throws BadValue for any other negative value, or a
/// denominator of zero.
void change_acceleration(Device& pointer, std::optional<int> numerator, std::optional<int> denominator,
                         std::optional<int> threshold);

} // namespace input
