#include "dix/protocol/xtest.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "dix/protocol/xinput.hpp"
#include "input/device/source.hpp"
#include "input/input.hpp"
#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

namespace xtest = x::xtest;
using dix::Access;
using dix::Client;
using input::Device;
using input::Input;

/// Checked now, and done after the request's delay, if the device is still there.
struct Fake {
    os::Weak<Device> device;
    std::function<void(Device&)> act;
};

Fake fake_key(Device& keyboard, int keycode, bool down)
{
    if (keycode < dix::min_keycode)
        throw x::BadValue{keycode};
    return {&keyboard, [=](Device& device) { press_key(device, keycode, down); }};
}

Fake fake_button(Device& pointer, int button, bool down)
{
    if (!pointer.has_button(button))
        throw x::BadValue{button};
    return {&pointer, [=](Device& device) { press_button(device, button, down); }};
}

Fake fake_motion(Device& pointer, Client& client, const xtest::FakeInput& request)
{
    const auto* root = client.find_unless_none<dix::Window>(request.root, Access::inspect);
    if (root && root->parent())
        throw x::BadValue{request.root};
    if (request.detail > 1)
        throw x::BadValue{request.detail};
    const double x = request.root_x;
    const double y = request.root_y;
    if (request.detail)
        return {&pointer, [=](Device& device) { move_pointer_by(device, x, y); }};
    return {&pointer, [=, screen = root ? &root->screen() : nullptr](Device& device) {
                move_pointer_to(device, {screen ? screen : device.sprite().physical.screen, x, y});
            }};
}

Fake core_fake(Input& input, Client& client, const xtest::FakeInput& request)
{
    Device& pointer = *input.pointer_for(client).test_slave;
    Device& keyboard = *input.keyboard_for(client).test_slave;
    switch (const int type = request.type & ~wire::Event::sent_flag) {
    case x::KeyPressEvent::code:
    case x::KeyReleaseEvent::code: return fake_key(keyboard, request.detail, type == x::KeyPressEvent::code);
    case x::ButtonPressEvent::code:
    case x::ButtonReleaseEvent::code: return fake_button(pointer, request.detail, type == x::ButtonPressEvent::code);
    case x::MotionNotifyEvent::code: return fake_motion(pointer, client, request);
    default: throw x::BadValue{request.type};
    }
}

Fake device_motion(Device& pointer, Client& client, xtest::FakeInput request)
{
    if (request.valuators.empty())
        throw x::BadLength{};
    const render::Point now = pointer.sprite().physical.pixel();
    std::array place = request.detail ? std::array{0, 0} : std::array{now.x, now.y};
    for (const xtest::Valuators valuators : request.valuators) {
        if (valuators.count > std::ssize(valuators.values) ||
            valuators.first + valuators.count > std::ssize(pointer.axes))
            throw x::BadValue{valuators.count};
        for (int axis = valuators.first; axis < std::min(2, valuators.first + valuators.count); ++axis)
            place.at(axis) = valuators.values.at(axis - valuators.first);
    }
    request.root = x::none; // libXtst leaves it unset.
    request.root_x = place[0];
    request.root_y = place[1];
    return fake_motion(pointer, client, request);
}

/// An XInput 1 event names its own device.
Fake device_fake(Input& input, Client& client, const xtest::FakeInput& request)
{
    namespace xi = x::xinput;
    Device* named = input.find_device(request.deviceid & ~xi::more_events_mask::more_events);
    if (!named)
        throw xi::BadDevice{request.deviceid};
    Device& device = named->is_master() ? *named->test_slave : *named;
    const int type = request.type & ~wire::Event::sent_flag;
    if (type < xi::DeviceKeyPressEvent::code || type > xi::DeviceMotionNotifyEvent::code)
        throw x::BadValue{request.type};
    if (device.is_keyboard() != (type <= xi::DeviceKeyReleaseEvent::code))
        throw x::BadValue{request.type};
    if (device.is_keyboard())
        return fake_key(device, request.detail, type == xi::DeviceKeyPressEvent::code);
    if (type == xi::DeviceMotionNotifyEvent::code)
        return device_motion(device, client, request);
    Fake click = fake_button(device, request.detail, type == xi::DeviceButtonPressEvent::code);
    if (request.valuators.empty())
        return click;
    // A button's valuators say where it happens.
    xtest::FakeInput absolute = request;
    absolute.detail = 0;
    return {&device, [move = device_motion(device, client, absolute).act, press = click.act](Device& pointer) {
                move(pointer);
                press(pointer);
            }};
}

void fake_input(Input& input, Client& client, const xtest::FakeInput& request)
{
    const bool names_device = (request.type & ~wire::Event::sent_flag) >= x::xinput::protocol.first_event;
    if (!names_device && !request.valuators.empty())
        throw x::BadLength{};
    const auto perform = [fake = (names_device ? device_fake : core_fake)(input, client, request)] {
        if (fake.device)
            fake.act(*fake.device);
    };
    if (request.time == x::time::current_time)
        perform();
    else
        client.sleep(std::chrono::milliseconds{request.time}, perform);
}

xtest::GetVersionReply get_xtest_version(Client&, const xtest::GetVersion&)
{
    return {2, 2};
}

xtest::CompareCursorReply compare_cursor(Input& input, Client& client, const xtest::CompareCursor& request)
{
    const auto& window = client.find<dix::Window>(request.window, Access::inspect);
    const auto& own = window.attributes.cursor;
    // A root without a cursor of its own has the default one, which is neither None nor any client's.
    if (request.cursor == xtest::cursor::current)
        return {own == cursor_of(input.pointer_for(client)) && (own || !window.parent())};
    const auto* cursor = client.find_unless_none<dix::Cursor>(request.cursor, Access::inspect);
    return {own.get() == cursor && (own || window.parent())};
}

void grab_control(Client& client, const xtest::GrabControl& request)
{
    client.impervious_to_grabs = request.impervious;
}

} // namespace

void install_xtest(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(get_xtest_version);
    table.on(context.input, compare_cursor);
    table.on(context.input, fake_input);
    table.on(grab_control);
}

} // namespace extensions
