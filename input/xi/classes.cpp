#include "input/xi/classes.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "input/xi/xi2_dialect.hpp"

#include <numeric>

namespace input::xi {
namespace {

constexpr std::array button_labels{"Button Left",
                                   "Button Middle",
                                   "Button Right",
                                   "Button Wheel Up",
                                   "Button Wheel Down",
                                   "Button Horiz Wheel Left",
                                   "Button Horiz Wheel Right"};

DeviceClass::Data::Button buttons_of(const Device& device, const Client& client)
{
    const std::size_t count = device.button_map.size();
    DeviceClass::Data::Button buttons{static_cast<int>(count), mask_words(client, device.down, (count + 31) / 32)};
    for (std::size_t i = 0; i < count; ++i)
        buttons.labels.push_back(i < button_labels.size() ? device.input.server.atoms.intern(button_labels[i])
                                                          : x::none);
    return buttons;
}

} // namespace

std::vector<DeviceClass> describe_classes(const Device& device, const Client& client)
{
    const Device& source = device.class_source();
    if (device.is_keyboard()) {
        std::vector<std::uint32_t> keys(dix::max_keycode - dix::min_keycode + 1);
        std::iota(keys.begin(), keys.end(), dix::min_keycode);
        return {{DeviceClassType::key, source.id, {.key = {keys}}}};
    }

    std::vector<DeviceClass> classes{{DeviceClassType::button, source.id, {.button = buttons_of(device, client)}}};
    for (int number = 0; const Axis& axis : device.axes) {
        const auto mode = axis.is_absolute ? ValuatorMode::absolute : ValuatorMode::relative;
        classes.push_back(
            {DeviceClassType::valuator,
             source.id,
             {.valuator = {number, device.input.server.atoms.intern(axis.label), to_fixed_32(axis.minimum),
                           to_fixed_32(axis.maximum), to_fixed_32(axis.value), 0, mode}}});
        if (axis.scrolls) {
            const auto type = axis.scrolls == ScrollAxis::vertical ? ScrollType::vertical : ScrollType::horizontal;
            classes.push_back({DeviceClassType::scroll,
                               source.id,
                               {.scroll = {number, type, 0, to_fixed_32(Axis::scroll_increment)}}});
        }
        ++number;
    }
    if (const int touches = source.description.touches)
        classes.push_back({DeviceClassType::touch, source.id, {.touch = {TouchMode::direct, touches}}});
    // Older versions of libxcb lose their place at a class that they do not know.
    const auto* version = client.attachments.find<ClientVersion>();
    if (const int fingers = source.description.gesture_fingers; fingers > 0 && version && version->minor >= 4)
        classes.push_back({DeviceClassType::gesture, source.id, {.gesture = {fingers}}});
    return classes;
}

DeviceType type_of(const Device& device)
{
    if (device.is_master())
        return device.is_keyboard() ? DeviceType::master_keyboard : DeviceType::master_pointer;
    if (attachment_of(device) == 0)
        return DeviceType::floating_slave;
    return device.is_keyboard() ? DeviceType::slave_keyboard : DeviceType::slave_pointer;
}

int attachment_of(const Device& device)
{
    const Device* other = device.is_master() ? device.paired_master : device.enabled ? device.master : nullptr;
    return other ? other->id : 0;
}

} // namespace input::xi
