#include "input/source.hpp"

#include "dix/dispatch/greeting.hpp"
#include "input/input.hpp"
#include "input/xkb/keyboard.hpp"

namespace input {
namespace {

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
void submit(Device& device, const Event& event, const AxisValues& raw = {})
{
    if (!device.enabled)
        return;
    if (!device.is_master()) {
        device.input.server.saver.reset();
        device.input.signals.raw_input.emit(event, raw);
    }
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
    event.axes.set(0, position.x);
    event.axes.set(1, position.y);
    submit(device, event, raw);
}

AxisValues two_axes(double x, double y)
{
    return {.present = 0b11, .values = {x, y}};
}

class SlavePort : public Port {
public:
    explicit SlavePort(Device& slave) : slave_{slave} {}
    ~SlavePort() override { slave_.input.remove_slave(slave_); }

    void key(int keycode, bool down) override { press_key(slave_, keycode, down); }
    void button(int number, bool down) override { press_button(slave_, number, down); }
    void move_by(double dx, double dy) override { move_pointer_by(slave_, dx, dy); }
    void move_to(double x, double y) override
    {
        dix::Screen* screen = slave_.sprite().physical.screen;
        move_pointer_to(slave_, {screen, x * screen->root().size().width, y * screen->root().size().height});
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
    submit_button(slave, button, down, false);
}

void move_pointer_by(Device& slave, double dx, double dy)
{
    const Position from = slave.sprite().physical;
    submit_motion(slave, {from.screen, from.x + dx, from.y + dy}, two_axes(dx, dy));
}

void move_pointer_to(Device& device, Position position)
{
    submit_motion(device, position, two_axes(position.x, position.y));
}

void scroll(Device& slave, ScrollAxis direction, double clicks)
{
    const auto axis = std::ranges::find(slave.axes, std::optional{direction}, &Axis::scrolls);
    if (axis == slave.axes.end())
        return;
    const auto index = static_cast<int>(axis - slave.axes.begin());
    AxisValues raw;
    raw.set(index, clicks * Axis::scroll_increment);
    Event event = physical_event(slave, EventType::motion);
    event.axes.set(index, axis->value += raw.values[index]);
    submit(slave, event, raw);

    // Clients that know nothing of smooth scrolling get a button for each whole click: 4 is up, 6 left.
    double& pending = slave.attachments.get<ScrollRemainders>().clicks[static_cast<int>(direction)];
    for (pending += clicks; std::abs(pending) >= 1; pending -= std::copysign(1, pending)) {
        const int button = (direction == ScrollAxis::vertical ? 4 : 6) + (pending > 0 ? 1 : 0);
        submit_button(slave, button, true, true);
        submit_button(slave, button, false, true);
    }
}

void release_everything(Device& slave)
{
    for (int code = 0; code < std::ssize(slave.held); ++code)
        if (slave.held[code])
            (slave.is_keyboard() ? press_key : press_button)(slave, code, false);
}

std::unique_ptr<Port> make_port(Device& slave)
{
    return std::make_unique<SlavePort>(slave);
}

} // namespace input
