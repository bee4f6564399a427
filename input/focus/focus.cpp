#include "input/focus/focus.hpp"

#include "input/input.hpp"
#include "input/routing/delivery.hpp"
#include "input/routing/window_path.hpp"
#include "os/out_of_memory.hpp"

namespace input {
namespace {

/// The windows that hear of a change of focus because the pointer is in them, from the pointer's upwards.
std::vector<dix::Window*> pointer_windows(dix::Window& pointer, const FocusTarget& end, const FocusTarget& other_end,
                                          bool entering)
{
    if (end.is_pointer_root())
        return path_upwards(&pointer);
    if (!end.window || !end.window->holds(pointer))
        return {};
    const dix::Window* other = other_end.window == end.window ? nullptr : other_end.window;
    // Windows inside both ends keep the keys, and those on the way down to the other end hear of it anyway.
    if (other && other->holds(*end.window))
        return {};
    if (other && end.window->holds(*other) &&
        (other == &pointer ? entering : other->holds(pointer) || pointer.holds(*other)))
        return {};
    return path_upwards(&pointer, end.window);
}

/// Whether X.Org leaves out a focus event that the specification calls for. It leaves out more in XInput.
bool is_left_out(const Step& step, Dialect::Kind dialect, const dix::Window& pointer, FocusTarget from, FocusTarget to)
{
    const bool is_root = step.window.parent() == nullptr;
    const bool is_pointer_detail = step.detail == x::NotifyDetail::pointer;
    if (dialect == Dialect::Kind::core)
        return is_pointer_detail && is_root && &step.window == &pointer && from.is_pointer_root() && !to.window;
    if (!is_pointer_detail)
        return is_root && !from.window && step.detail == x::NotifyDetail::nonlinear_virtual;
    if (&step.window != &pointer)
        return is_root;
    return to.window && (step.entering || (from.window && !from.window->holds(*to.window)));
}

/// Who hears of a change of focus, in order.
std::vector<Step> focus_steps(const Device& device, Dialect::Kind dialect, FocusTarget from, FocusTarget to)
{
    const Sprite& sprite = device.sprite();
    dix::Window& pointer =
        dialect == Dialect::Kind::core && sprite.last_entered ? *sprite.last_entered : *sprite.window;
    std::vector<Step> steps;
    const auto add_step = [&](const Step& step) {
        if (!is_left_out(step, dialect, pointer, from, to))
            steps.push_back(step);
    };
    const auto add = [&](dix::Window& window, bool entering, x::NotifyDetail detail) {
        add_step({window, entering, detail, nullptr});
    };
    const auto add_roots = [&](const FocusTarget& special, bool entering) {
        for (const auto& screen : device.input.server.screens)
            add(screen->root(), entering,
                special.is_pointer_root() ? x::NotifyDetail::pointer_root : x::NotifyDetail::none);
    };

    for (dix::Window* window : pointer_windows(pointer, from, to, false))
        add(*window, false, x::NotifyDetail::pointer);
    if (!from.window)
        add_roots(from, false);
    if (from.window && from == to)
        for (const bool entering : {false, true})
            add(*from.window, entering, x::NotifyDetail::nonlinear);
    walk_between(from.window, to.window, add_step);
    if (!to.window)
        add_roots(to, true);
    const auto entered = pointer_windows(pointer, to, from, true);
    for (dix::Window* window : entered | std::views::reverse)
        add(*window, true, x::NotifyDetail::pointer);
    return steps;
}

void move_focus(Device& device, FocusTarget target)
{
    const FocusTarget from = effective_focus(device);
    device.focus.target = target;
    announce_focus_change(device, from, effective_focus(device), device.grab ? Mode::while_grabbed : Mode::normal);
    os::unless_out_of_memory([&] { device.input.signals.focus_moved.emit(device); });
}

} // namespace

void set_focus(Device& device, FocusTarget target, std::uint32_t revert_to, dix::Time time)
{
    if (!time.is_between_now_and(device.focus.last_change))
        return;
    device.focus.revert_to = revert_to;
    device.focus.last_change = time;
    move_focus(device, target);
}

void revert_focus(Device& device)
{
    dix::Window* window = device.focus.target.window;
    if (!window || window->is_viewable())
        return;
    if (device.focus.revert_to != x::input_focus::parent)
        return move_focus(device, {.special = device.focus.revert_to});
    while (!window->is_viewable())
        window = window->parent();
    device.focus.revert_to = x::input_focus::none;
    move_focus(device, {window});
}

void announce_focus_change(Device& device, FocusTarget from, FocusTarget to, Mode mode)
try {
    // A grab of the focus window is announced too, as on X.Org: toolkits use it to notice that a hot key was taken.
    const bool is_grab = mode != Mode::normal && mode != Mode::while_grabbed;
    if (from == to && !is_grab)
        return;
    Event event = device.event_now(EventType::focus_out);
    event.mode = mode;
    for (const Dialect* dialect : device.input.dialects() | std::views::reverse) {
        if (from == to && dialect->kind() != Dialect::Kind::core)
            continue;
        for (const Step& step : focus_steps(device, dialect->kind(), from, to)) {
            event.type = step.entering ? EventType::focus_in : EventType::focus_out;
            event.detail = static_cast<int>(step.detail);
            deliver_notification(*dialect, event, step.window, nullptr);
        }
    }
} catch (const std::bad_alloc&) {
    // The end of a grab or of a window must not stop here.
    os::log_out_of_memory();
}

} // namespace input
