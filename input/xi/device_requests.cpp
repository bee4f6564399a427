#include "dix/dispatch/setup_reply.hpp"
#include "input/xi/xi.hpp"

/// XInput 1's view of the devices.
namespace input::xi {
namespace {

constexpr int key_count = dix::max_keycode - dix::min_keycode + 1;
constexpr std::size_t longest_name = 255;

ValuatorMode mode_of(const Device& pointer)
{
    return pointer.axes.front().is_absolute ? ValuatorMode::absolute : ValuatorMode::relative;
}

DeviceUse use_of(const Device& device)
{
    if (device.is_master())
        return device.is_keyboard() ? DeviceUse::is_x_keyboard : DeviceUse::is_x_pointer;
    return device.is_keyboard() ? DeviceUse::is_x_extension_keyboard : DeviceUse::is_x_extension_pointer;
}

std::string_view type_name_of(const DeviceDescription& description)
{
    if (description.kind == DeviceKind::keyboard)
        return "KEYBOARD";
    if (description.touches > 0)
        return "TOUCHSCREEN";
    if (description.gesture_fingers > 0 || description.form == PointerForm::touchpad)
        return "TOUCHPAD";
    switch (description.form) {
    case PointerForm::stylus: return "STYLUS";
    case PointerForm::eraser: return "ERASER";
    case PointerForm::pad: return "PAD";
    default: return "MOUSE";
    }
}

x::Atom type_atom_of(const Device& device)
{
    return device.role == Device::Role::slave ? device.input.server.atoms.intern(type_name_of(device.description))
                                              : x::none;
}

std::vector<InputInfo> classes_of(const Device& device)
{
    if (device.is_keyboard())
        return {{InputClass::key, {.key = {dix::min_keycode, dix::max_keycode, key_count}}}};
    InputInfo valuators{InputClass::valuator, {.valuator = {mode_of(device), dix::motion_history_size}}};
    for (const Axis& axis : device.axes)
        valuators.info.valuator.axes.push_back({0, to_integer(axis.minimum), to_integer(axis.maximum)});
    return {{InputClass::button, {.button = {static_cast<int>(device.button_map.size())}}}, valuators};
}

GetExtensionVersionReply get_version(Client&, const GetExtensionVersion&)
{
    return {2, 4, true};
}

ListInputDevicesReply list_devices(Input& input, Client&, const ListInputDevices&)
{
    ListInputDevicesReply reply;
    for (const auto& device : input.devices()) {
        // Its clients know of one pointer and one keyboard, so further masters are left out.
        if (device->is_master() && &device->pointer() != &input.core_pointer())
            continue;
        const auto classes = classes_of(*device);
        reply.devices.push_back({type_atom_of(*device), device->id, static_cast<int>(classes.size()), use_of(*device)});
        reply.infos.insert(reply.infos.end(), classes.begin(), classes.end());
        reply.names.push_back({device->description.name.substr(0, longest_name)});
        ++reply.devices_len;
    }
    return reply;
}

OpenDeviceReply open_device(Input& input, Client&, const OpenDevice& request)
{
    const Device& device = find_device(input, request.device_id);
    if (device.is_master())
        throw BadDevice{device.id};
    const InputClassInfo feedback{InputClass::feedback, 0};
    const InputClassInfo other{InputClass::other, DeviceStateNotifyEvent::code};
    if (device.is_keyboard())
        return {{{InputClass::key, DeviceKeyPressEvent::code},
                 feedback,
                 {InputClass::focus, DeviceFocusInEvent::code},
                 other}};
    OpenDeviceReply reply{{{InputClass::button, DeviceButtonPressEvent::code},
                           {InputClass::valuator, DeviceMotionNotifyEvent::code},
                           feedback}};
    if (device.is_pen())
        reply.class_info.push_back({InputClass::proximity, ProximityInEvent::code});
    reply.class_info.push_back(other);
    return reply;
}

QueryDeviceStateReply query_state(Input& input, Client&, const QueryDeviceState& request)
{
    const Device& device = find_device(input, request.device_id);
    if (device.is_keyboard())
        return {.classes = {{InputClass::key, {.key = {key_count, bytes_of(device.down)}}}}};
    const std::uint32_t mode = static_cast<std::uint32_t>(mode_of(device)) |
                               (device.is_in_proximity ? 0 : valuator_state_mode_mask::out_of_proximity);
    InputState valuators{InputClass::valuator, {.valuator = {mode}}};
    for (const Axis& axis : device.axes)
        valuators.data.valuator.valuators.push_back(to_integer(axis.value));
    return {{{InputClass::button, {.button = {static_cast<int>(device.button_map.size()), bytes_of(device.down)}}},
             valuators}};
}

/// A device is absolute or relative by its make, so only the mode that it has can be set.
SetDeviceModeReply set_mode(Input& input, Client& client, const SetDeviceMode& request)
{
    const Device& device = find_pointer(input, request.device_id);
    if (request.mode > static_cast<int>(ValuatorMode::absolute))
        throw BadMode{request.mode};
    if (device.grab && device.grab->client != &client)
        return {x::GrabStatus::already_grabbed};
    if (request.mode != static_cast<int>(mode_of(device)))
        throw x::BadMatch{};
    return {x::GrabStatus::success};
}

SetDeviceValuatorsReply set_valuators(Input& input, Client& client, const SetDeviceValuators& request)
{
    Device& device = find_pointer(input, request.device_id);
    if (request.first_valuator + request.valuators.size() > device.axes.size())
        throw x::BadValue{request.first_valuator};
    if (device.grab && device.grab->client != &client)
        return {x::GrabStatus::already_grabbed};
    for (std::size_t axis = request.first_valuator; const std::int32_t value : request.valuators)
        device.axes[axis++].value = value;
    return {x::GrabStatus::success};
}

/// Since version 1.4 the core devices are the masters, and no other device can take their place.
template <class Request>
void change_core_device(Client&, const Request& request)
{
    throw BadDevice{request.device_id};
}

} // namespace

void add_device_requests(Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(get_version);
    table.on(input, list_devices);
    table.on(input, open_device);
    table.on(input, query_state);
    table.on(input, set_mode);
    table.on(input, set_valuators);
    table.on(change_core_device<ChangeKeyboardDevice>);
    table.on(change_core_device<ChangePointerDevice>);
}

} // namespace input::xi
