#include "input/source.hpp"

#include "dix/dispatch/greeting.hpp"
#include "input/input.hpp"
#include "input/xkb/keyboard.hpp"

namespace input {
namespace {

/// The fingers on a touchscreen, by slot, each with its last event.
struct Fingers {
    std::map<int, Event> touching;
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
void announce(Device& slave, const Event& event, const AxisValues& raw)
{

    if (slave.master)
        slave.input.note_source(*slave.master, slave);
    if (!event.is_repeat && !event.is_gesture())
        slave.input.signals.raw_input.emit(event, raw);
}

void submit(Device& device, const Event& event, const AxisValues& raw = {})
{
    if (!device.enabled)
        return;
    // A warp counts as activity too.
    device.input.server.saver.reset();
    if (!device.is_master())
        announce(device, event, raw);
    device.input.pipeline.submit(device, event);
}

void submit_button(Device& slave, int button, bool down, bool is_emulated)
{
    if (button < 1 || button > std::ssize(slave.button_map) || slave.held[button] == down || !slave.enabled)
        return;
    slave.held[button] = down;
    Event event = physical_event(slave, down ? EventType::button_press : EventType::button_release, button);
    event.is_emulated = is_emulated;
    submit(slave, event);
}

void submit_motion(Device& device, Position position, const AxisValues& raw)
{
    if (!device.enabled)
        return;
    position = device.sprite().physical = constrain(device, position);
    if (&device.pointer() == &device.input.core_pointer())
        device.input.shown_cursor.move(position);
    Event event = physical_event(device, EventType::motion);
    // A warp counts as a motion of the slave that was last used.
    event.source_id = device.class_source().id;
    event.axes.set(0, position.x);
    event.axes.set(1, position.y);
    submit(device, event, raw);
}

AxisValues two_axes(double x, double y)
{
    return {.present = 0b11, .values = {x, y}};
}

/// From fractions of the screen, through the device's matrix.
Position place_on_screen(const Device& slave, double x, double y)
{
    const auto& m = slave.transform;
    const double weight = m[6] * x + m[7] * y + m[8];
    const auto row = [&](int first) {
        return weight == 0 ? 0 : (m[first] * x + m[first + 1] * y + m[first + 2]) / weight;
    };
    dix::Screen* screen = slave.sprite().physical.screen;
    return {screen, row(0) * screen->root().size().width, row(3) * screen->root().size().height};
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
    last.time = dix::Time::now();
    if (phase != Phase::end) {
        last.position = clamp_to_screen(place_on_screen(slave, x, y));
        last.axes = two_axes(x * Axis::absolute_range, y * Axis::absolute_range);
    }
    const Event event = last;
    if (phase == Phase::end)
        touching.erase(slot);
    slave.input.server.saver.reset();
    announce(slave, event, event.axes);
    slave.input.pipeline.touches.add(slave, event);
    if (slave.master)
        slave.input.pipeline.touches.add(*slave.master, event);
    slave.input.pipeline.resume();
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
    void move_to(double x, double y) override { move_pointer_to(slave_, place_on_screen(slave_, x, y)); }
    void touch(Phase phase, int slot, double x, double y) override { input::touch(slave_, phase, slot, x, y); }
    void gesture(GestureKind kind, Phase phase, int fingers, const GestureMotion& motion) override
    {
        const EventType beginning = kind == GestureKind::pinch ? EventType::pinch_begin : EventType::swipe_begin;
        Event event = physical_event(slave_, in_phase(beginning, phase), fingers);
        event.gesture = motion;
        submit(slave_, event);
    }
    void scroll(ScrollAxis axis, double clicks) override { input::scroll(slave_, axis, clicks); }

private:
    Device& slave_;
};

} // namespace

void press_key(Device& slave, int keycode, bool down)
{
    if (keycode < dix::min_keycode || keycode > dix::max_keycode || !slave.is_keyboard() || !slave.enabled ||
        slave.held[keycode] == down)
        return;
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
    const Position from = slave.sprite().physical;
    const auto& m = slave.transform;
    Position to{from.screen, from.x + m[0] * dx + m[1] * dy, from.y + m[3] * dx + m[4] * dy};
    if (slave.enabled)
        slave.input.signals.relative_motion.emit(slave, from, to);
    submit_motion(slave, to, two_axes(dx, dy));
}

void move_pointer_to(Device& device, Position position)
{
    submit_motion(device, position, two_axes(position.x, position.y));
}

void scroll(Device& slave, ScrollAxis direction, double clicks)
{
    scroll_axis(slave, direction, clicks, false);
    // Clients that know nothing of smooth scrolling get a button for each whole click: 4 is up, 6 left.
    double& pending = slave.attachments.get<ScrollRemainders>().clicks[static_cast<int>(direction)];
    pending += clicks;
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
    for (const auto& [slot, last] : std::map{slave.attachments.get<Fingers>().touching})
        touch(slave, Phase::end, slot, 0, 0);
}

std::unique_ptr<Port> make_port(Device& slave)
{
    return std::make_unique<SlavePort>(slave);
}

} // namespace input
