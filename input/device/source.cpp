#include "input/device/source.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "input/input.hpp"
#include "os/out_of_memory.hpp"

namespace input {
namespace {

/// The fingers on a touchscreen, by slot, each with its last event.
struct Fingers {
    std::map<int, Event> touching;
};

struct LastPenAxes {
    AxisValues axes;
};

/// The end that the gesture under way would have.
struct OpenGesture {
    std::optional<Event> end;
};

/// Scrolling that has not yet added up to a click of the wheel.
struct ScrollRemainders {
    std::array<double, 2> clicks{};
};

Event physical_event(Device& device, EventType type, int detail = 0)
{
    Event event = device.event_now(type);
    event.detail = detail;
    event.position = device.sprite().physical;
    return event;
}

/// `raw` is what the device reported, before it was turned into a position.
void announce(Device& device, const Event& event, const AxisValues& raw)
{
    device.input.server.saver.reset();
    if (device.master)
        device.input.note_source(*device.master, device);
    if (!event.is_repeat && !event.is_gesture() && !event.is_proximity())
        device.input.signals.raw_input.emit(event, raw);
}

void submit(Device& device, const Event& event, const AxisValues& raw = {})
{
    if (!device.enabled)
        return;
    os::unless_out_of_memory([&] { announce(device, event, raw); });
    device.input.pipeline.submit(device, event);
}

void submit_button(Device& slave, int button, bool down, bool is_emulated)
{
    if (!slave.has_button(button) || !slave.enabled)
        return;
    Event event = physical_event(slave, down ? EventType::button_press : EventType::button_release, button);
    event.is_emulated = is_emulated;
    // As on X.Org, a press or a release that changes nothing is still a raw event.
    if (slave.held[button] == down)
        return announce(slave, event, {});
    slave.held[button] = down;
    // Drawing programs start a stroke with the pressure in its press.
    if (const auto* pen = slave.attachments.find<LastPenAxes>())
        event.axes = pen->axes;
    submit(slave, event);
}

/// An absolute device's range covers the screen. For other devices the axes are in pixels.
void set_position_axes(Event& event, const Device& device)
{
    const render::Size size = event.position.screen->root().size();
    const auto scale = [&](int axis, int pixels) {
        return device.axes[axis].is_absolute ? device.axes[axis].maximum / pixels : 1;
    };
    event.axes.set(0, event.position.x * scale(0, size.width));
    event.axes.set(1, event.position.y * scale(1, size.height));
}

/// Moves an enabled device's pointer, and returns the event that tells of it.
Event move_to_position(Device& device, Position position)
{
    position = device.sprite().physical = constrain(device, position);
    if (&device.pointer() == &device.input.core_pointer())
        device.input.shown_cursor.move(position);
    Event event = physical_event(device, EventType::motion);
    set_position_axes(event, device);
    return event;
}

AxisValues two_axes(double x, double y)
{
    return {.present = 0b11, .values = {x, y}};
}

Steering steering_of(const Device& slave)
{
    return {slave.transform, slave.panel, slave.sprite().physical.screen->root().size()};
}

/// Returns the box that the device can move the shown cursor in.
render::Box cursor_limits(const Device& slave)
{
    const Device& pointer = slave.pointer();
    if (!slave.enabled || &pointer != &slave.input.core_pointer())
        return {};
    const dix::Window* confining = pointer.grab && pointer.grab->confine_to ? pointer.grab->confine_to->get() : nullptr;
    const render::Box screen = slave.sprite().physical.screen->root().bounds();
    return confining ? screen & (confining->bounds() + confining->origin()) : screen;
}

Position place_on_screen(const Device& slave, double x, double y)
{
    const auto [left, top] = steering_of(slave).place(x, y);
    return {slave.sprite().physical.screen, left, top};
}

/// `reported_axes` has a bit for each of the two axes that the event is to report.
void move_relative(Device& slave, double dx, double dy, std::array<double, 2> measured, std::uint32_t reported_axes)
{
    if (!slave.enabled)
        return;
    const Position from = slave.sprite().physical;
    const auto [right, down] = steering_of(slave).distance(dx, dy);
    Position to{from.screen, from.x + right, from.y + down};
    slave.input.signals.relative_motion.emit(slave, from, to);
    Event event = move_to_position(slave, to);
    event.axes.present = reported_axes;
    event.measured_motion = measured;
    submit(slave, event, two_axes(dx, dy));
}

void set_proximity(Device& slave, bool is_near)
{
    if (!slave.is_pen() || std::exchange(slave.is_in_proximity, is_near) == is_near)
        return;
    Event event = physical_event(slave, is_near ? EventType::proximity_in : EventType::proximity_out);
    event.axes = slave.attachments.get<LastPenAxes>().axes;
    submit(slave, event);
}

/// `extras` are the axes after the first two.
void move_absolute(Device& slave, double x, double y, std::span<const double> extras = {})
{
    const Position position = place_on_screen(slave, x, y);
    if (!slave.enabled || !slave.axes[0].is_absolute)
        return move_pointer_to(slave, position);
    Event event = move_to_position(slave, position);
    AxisValues raw = two_axes(x * slave.axes[0].maximum, y * slave.axes[1].maximum);
    for (int axis = 2; const double value : extras) {
        event.axes.set(axis, value);
        raw.set(axis++, value);
    }
    if (slave.is_pen())
        slave.attachments.get<LastPenAxes>().axes = event.axes;
    set_proximity(slave, true);
    submit(slave, event, raw);
}

void slide_on_pad(Device& slave, PadControl control, int index, double position)
{
    if (slave.description.form != PointerForm::pad || index < 0 || index > 1)
        return;
    const int axis = (control == PadControl::strip ? Axis::first_strip : Axis::first_ring) + index;
    Event event = physical_event(slave, EventType::motion);
    event.axes.set(axis, position * slave.axes[axis].maximum);
    submit(slave, event, event.axes);
}

void move_pen(Device& slave, const PenState& pen)
{
    const auto tilt = [](double degrees) { return std::clamp(degrees, -Axis::tilt_range, Axis::tilt_range); };
    move_absolute(slave, pen.x, pen.y,
                  std::array{pen.pressure * Axis::pressure_range, tilt(pen.tilt_x), tilt(pen.tilt_y),
                             pen.wheel * Axis::wheel_range});
}

EventType in_phase(EventType beginning, Phase phase)
{
    return static_cast<EventType>(static_cast<int>(beginning) + static_cast<int>(phase));
}

void touch(Device& slave, Phase phase, int slot, double x, double y)
{
    auto& touching = slave.attachments.get<Fingers>().touching;
    if (!slave.enabled || touching.contains(slot) == (phase == Phase::begin))
        return;
    if (phase == Phase::begin) {
        Event first = slave.event_now(EventType::touch_begin);
        first.touch_id = slave.input.pipeline.touches.next_id();
        first.is_emulated = touching.empty();
        touching[slot] = first;
    }
    Event& last = touching[slot];
    last.type = in_phase(EventType::touch_begin, phase);
    last.time = slave.event_time();
    if (phase != Phase::end) {
        last.position = clamp_to_screen(place_on_screen(slave, x, y));
        set_position_axes(last, slave);
    }
    const Event event = last;
    if (phase == Phase::end)
        touching.erase(slot);
    announce(slave, event,
             phase == Phase::end ? AxisValues{} : two_axes(x * Axis::absolute_range, y * Axis::absolute_range));
    slave.input.pipeline.touches.add(slave, event);
    if (slave.master)
        slave.input.pipeline.touches.add(*slave.master, event);
    slave.input.pipeline.resume();
}

void gesture(Device& slave, GestureKind kind, Phase phase, int fingers, const GestureMotion& motion)
{
    auto& end = slave.attachments.get<OpenGesture>().end;
    if (!slave.enabled || end.has_value() == (phase == Phase::begin))
        return;
    const EventType beginning = kind == GestureKind::pinch ? EventType::pinch_begin : EventType::swipe_begin;
    Event event = physical_event(slave, in_phase(beginning, phase), fingers);
    event.gesture = motion;
    end.reset();
    if (phase != Phase::end) {
        end = physical_event(slave, in_phase(beginning, Phase::end), fingers);
        end->gesture = {.scale = motion.scale, .cancelled = true};
    }
    submit(slave, event);
}

void scroll_axis(Device& slave, ScrollAxis direction, double clicks, bool is_emulated)
{
    const auto axis = std::ranges::find(slave.axes, std::optional{direction}, &Axis::scrolls);
    if (axis == slave.axes.end())
        return;
    const auto index = static_cast<int>(axis - slave.axes.begin());
    AxisValues raw;
    raw.set(index, clicks * Axis::scroll_increment);
    Event event = physical_event(slave, EventType::motion);
    event.axes.set(index, axis->value += raw.values[index]);
    event.is_emulated = is_emulated;
    submit(slave, event, raw);
}

class SlavePort : public Port {
public:
    explicit SlavePort(Device& slave) : slave_{slave} {}
    ~SlavePort() override { slave_.input.remove_slave(slave_); }

    void key(int keycode, bool down) override { press_key(slave_, keycode, down); }
    void button(int number, bool down) override { press_button(slave_, number, down); }
    void move_by(double dx, double dy) override { move_pointer_by(slave_, dx, dy); }
    void move_accelerated(double dx, double dy, double measured_dx, double measured_dy) override
    {
        move_relative(slave_, dx, dy, {measured_dx, measured_dy}, 0b11);
    }
    void move_to(double x, double y) override { move_absolute(slave_, x, y); }
    void pen(const PenState& state) override { move_pen(slave_, state); }
    void let_go() override { release_everything(slave_); }
    void touch(Phase phase, int slot, double x, double y) override { input::touch(slave_, phase, slot, x, y); }
    void gesture(GestureKind kind, Phase phase, int fingers, const GestureMotion& motion) override
    {
        input::gesture(slave_, kind, phase, fingers, motion);
    }
    void scroll(ScrollAxis axis, double clicks) override { input::scroll(slave_, axis, clicks); }
    void pad(PadControl control, int index, double position) override
    {
        slide_on_pad(slave_, control, index, position);
    }

    void set_time(std::optional<os::Clock::time_point> time) override
    {
        slave_.reported_time = time ? std::optional{dix::Time::at(*time)} : std::nullopt;
    }
    void set_panel(const Transform& panel) override { slave_.panel = panel; }
    Steering steering() const override
    {
        Steering steering = steering_of(slave_);
        steering.limits = cursor_limits(slave_);
        return steering;
    }
    void show_property(const std::string& name, std::vector<double> values) override
    {
        const auto& properties = slave_.description.properties;
        if (const auto found = std::ranges::find(properties, name, &DriverProperty::name); found != properties.end())
            slave_.input.signals.property_shown.emit(slave_, {name, found->type, std::move(values)});
    }

private:
    Device& slave_;
};

} // namespace

void press_key(Device& slave, int keycode, bool down)
{
    if (keycode < dix::min_keycode || keycode > dix::max_keycode || !slave.is_keyboard() || !slave.enabled)
        return;
    // As on X.Org, a press or a release that changes nothing is still a raw event.
    if (slave.held[keycode] == down)
        return announce(slave, physical_event(slave, down ? EventType::key_press : EventType::key_release, keycode),
                        {});
    slave.held[keycode] = down;
    slave.keyboard()->filter(slave, keycode, down);
}

void submit_key(Device& slave, int keycode, bool down, bool is_repeat)
{
    Event event = physical_event(slave, down ? EventType::key_press : EventType::key_release, keycode);
    event.is_repeat = is_repeat;
    submit(slave, event);
}

void press_button(Device& slave, int button, bool down)
{
    if (down && button >= 4 && button <= 7 && !slave.held[button])
        scroll_axis(slave, button < 6 ? ScrollAxis::vertical : ScrollAxis::horizontal, button % 2 == 0 ? -1 : 1, true);
    submit_button(slave, button, down, false);
}

void move_pointer_by(Device& slave, double dx, double dy)
{
    // As on X.Org, an axis that stands still is not reported.
    move_relative(slave, dx, dy, {dx, dy}, (dx != 0 ? 0b01 : 0) | (dy != 0 ? 0b10 : 0));
}

void move_pointer_to(Device& slave, Position position)
{
    if (slave.enabled)
        submit(slave, move_to_position(slave, position), two_axes(position.x, position.y));
}

void warp_pointer_to(Device& device, Position position)
{
    if (!device.enabled)
        return;
    device.input.server.saver.reset();
    Event event = move_to_position(device, position);
    event.is_warp = true;
    device.input.pipeline.submit(device, event);
}

void scroll(Device& slave, ScrollAxis direction, double clicks)
{
    scroll_axis(slave, direction, clicks, false);
    // Clients that know nothing of smooth scrolling get a button for each whole click: 4 is up, 6 left.
    double& pending = slave.attachments.get<ScrollRemainders>().clicks[static_cast<int>(direction)];
    pending = clicks + (pending * clicks < 0 ? 0 : pending);
    while (std::abs(pending) >= 1) {
        const int button = (direction == ScrollAxis::vertical ? 4 : 6) + (pending > 0 ? 1 : 0);
        pending -= std::copysign(1, pending);
        submit_button(slave, button, true, true);
        submit_button(slave, button, false, true);
    }
}

void release_everything(Device& slave)
{
    for (int code = 0; code < std::ssize(slave.held); ++code)
        if (slave.held[code])
            (slave.is_keyboard() ? press_key : press_button)(slave, code, false);
    if (const auto* fingers = slave.attachments.find<Fingers>())
        for (const auto& [slot, last] : std::map{fingers->touching})
            touch(slave, Phase::end, slot, 0, 0);
    auto* gesture = slave.attachments.find<OpenGesture>();
    if (auto end = gesture ? std::exchange(gesture->end, std::nullopt) : std::nullopt) {
        end->time = slave.event_time();
        submit(slave, *end);
    }
    set_proximity(slave, false);
}

std::unique_ptr<Port> make_port(Device& slave)
{
    return std::make_unique<SlavePort>(slave);
}

} // namespace input
