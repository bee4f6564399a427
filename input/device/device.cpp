#include "input/device/device.hpp"

#include "input/input.hpp"

#include <numeric>

namespace input {
namespace {

/// Clients take an axis without a range for a strip or a ring that is not there.
std::vector<Axis> pad_axes(const DeviceDescription& pad)
{
    return {{"Abs X", true, 0, Axis::absolute_range},
            {"Abs Y", true, 0, Axis::absolute_range},
            {"Abs Pressure", true, 0, Axis::pressure_range},
            {"Abs Rotary X", true, 0, pad.strips > 0 ? Axis::strip_range : 0},
            {"Abs Rotary Y", true, 0, pad.strips > 1 ? Axis::strip_range : 0},
            {"Abs Wheel", true, 0, pad.rings > 0 ? Axis::ring_range : 0},
            {"Abs Throttle", true, 0, pad.rings > 1 ? Axis::ring_range : 0}};
}

} // namespace

bool ActiveGrab::holds(const Device& device) const
{
    return std::ranges::any_of(held, [&](const auto& each) { return each == &device; });
}

Device::Device(Input& owner, int device_id, Role device_role, DeviceDescription device_description)
    : input{owner},
      id{device_id},
      role{device_role},
      description{std::move(device_description)},
      acceleration{owner.settings.acceleration}
{
    dix::Screen& screen = *input.server.screens.front();
    const render::Size size = screen.root().size();
    const render::Point middle{size.width / 2, size.height / 2};
    own_sprite_.physical = own_sprite_.position = {&screen, 1.0 * middle.x, 1.0 * middle.y};
    own_sprite_.window = &screen.root();
    if (is_keyboard())
        return;

    button_map.resize(description.buttons);
    std::iota(button_map.begin(), button_map.end(), 1);
    std::copy_n(description.button_map.begin(), std::min(description.button_map.size(), button_map.size()),
                button_map.begin());
    axes = {{.label = "Rel X", .value = 1.0 * middle.x}, {.label = "Rel Y", .value = 1.0 * middle.y}};
    if (description.touches > 0)
        axes = {{"Abs MT Position X", true, 0, Axis::absolute_range},
                {"Abs MT Position Y", true, 0, Axis::absolute_range}};
    if (description.form == PointerForm::absolute)
        axes = {{"Abs X", true, 0, Axis::absolute_range}, {"Abs Y", true, 0, Axis::absolute_range}};
    if (is_pen())
        axes = {{"Abs X", true, 0, Axis::pen_range},
                {"Abs Y", true, 0, Axis::pen_range},
                {"Abs Pressure", true, 0, Axis::pressure_range},
                {"Abs Tilt X", true, -Axis::tilt_range, Axis::tilt_range},
                {"Abs Tilt Y", true, -Axis::tilt_range, Axis::tilt_range},
                {"Abs Wheel", true, -Axis::wheel_range, Axis::wheel_range}};
    if (description.form == PointerForm::pad)
        axes = pad_axes(description);
    if (description.scrolls) {
        axes.push_back({.label = "Rel Horiz Scroll", .scrolls = ScrollAxis::horizontal});
        axes.push_back({.label = "Rel Vert Scroll", .scrolls = ScrollAxis::vertical});
    }
}

const Device& Device::pointer() const
{
    const Device& top = master ? *master : *this;
    return top.is_keyboard() && top.paired_master ? *top.paired_master : top;
}

KeyProcessor* Device::keyboard() const
{
    const Device& top = master ? *master : *this;
    return (!top.is_keyboard() && top.paired_master ? *top.paired_master : top).own_keyboard.get();
}

bool Device::is_frozen() const
{
    return (grab && grab->sync == ActiveGrab::SyncState::frozen) ||
           std::ranges::any_of(input.devices(),
                               [&](const auto& other) { return other->grab && other->grab->holds(*this); });
}

bool Device::has_button(int number) const
{
    const Device* home = master ? master : master_before_grab.get();
    const Device& counted = role == Role::test_slave && home ? *home : *this;
    return number >= 1 && number <= std::ssize(counted.button_map);
}

Event Device::event_now(EventType type)
{
    Event event{.type = type, .device = this, .source_id = id, .time = event_time(), .position = sprite().position};
    note_state(event);
    return event;
}

void Device::note_state(Event& event) const
{
    const Device& buttons = is_keyboard() ? pointer() : *this;
    event.buttons = buttons.is_keyboard() ? CodeSet{} : buttons.down;
    event.keyboard = keyboard() ? keyboard()->state() : KeyboardState{};
}

} // namespace input
