#include "drivers/libinput/identity.hpp"

#include "drivers/udev.hpp"
#include "input/device/port.hpp"

#include <climits>
#include <sstream>

#include <fmt/core.h>
#include <linux/input-event-codes.h>

namespace drivers {
namespace {

constexpr std::pair<const char*, InputTraits::Kind> kind_properties[] = {
    {"ID_INPUT_KEY", InputTraits::Kind::keyboard},      {"ID_INPUT_KEYBOARD", InputTraits::Kind::keyboard},
    {"ID_INPUT_MOUSE", InputTraits::Kind::pointer},     {"ID_INPUT_JOYSTICK", InputTraits::Kind::joystick},
    {"ID_INPUT_TABLET", InputTraits::Kind::tablet},     {"ID_INPUT_TABLET_PAD", InputTraits::Kind::tablet_pad},
    {"ID_INPUT_TOUCHPAD", InputTraits::Kind::touchpad}, {"ID_INPUT_TOUCHSCREEN", InputTraits::Kind::touchscreen},
};

std::string or_empty(const char* text)
{
    return text ? text : "";
}

/// The kernel prints a set, such as a device's keys, as hexadecimal words with the highest first.
bool has_bit(udev_device* input, const char* set, std::size_t code)
{
    constexpr std::size_t word_bits = sizeof(unsigned long) * CHAR_BIT;
    std::istringstream text{or_empty(udev_device_get_sysattr_value(input, set))};
    std::vector<unsigned long> words;
    for (unsigned long word = 0; text >> std::hex >> word;)
        words.insert(words.begin(), word);
    return code / word_bits < words.size() && (words[code / word_bits] >> code % word_bits & 1);
}

bool is_built_in(udev_device* device)
{
    if (auto* usb = udev_device_get_parent_with_subsystem_devtype(device, "usb", "usb_device"))
        return or_empty(udev_device_get_sysattr_value(usb, "removable")) == "fixed";
    return or_empty(udev_device_get_property_value(device, "ID_BUS")) != "bluetooth";
}

} // namespace

InputIdentity::InputIdentity(libinput_device* device) : system_path{libinput_device_get_sysname(device)}
{
    using enum InputTraits::Text;
    traits.texts = {
        {product, libinput_device_get_name(device)},
        {usb_id,
         fmt::format("{:04x}:{:04x}", libinput_device_get_id_vendor(device), libinput_device_get_id_product(device))},
    };
    const UdevDevice entry{libinput_device_get_udev_device(device)};
    if (!entry)
        return;
    const auto property = [&](const char* name) { return or_empty(udev_device_get_property_value(entry.get(), name)); };
    const auto add_text = [&](InputTraits::Text text, const std::string& value) {
        if (!value.empty())
            traits.texts.emplace(text, value);
    };
    system_path = or_empty(udev_device_get_syspath(entry.get()));
    node = or_empty(udev_device_get_devnode(entry.get()));
    add_text(path, node);
    add_text(vendor, property("ID_VENDOR"));
    std::istringstream tags{property("ID_INPUT.tags")};
    for (std::string each; std::getline(tags, each, ',');)
        add_text(tag, each);
    if (auto* parent = udev_device_get_parent_with_subsystem_devtype(entry.get(), "pnp", nullptr))
        add_text(pnp_id, or_empty(udev_device_get_sysattr_value(parent, "id")));
    for (const auto& [name, kind] : kind_properties)
        if (property(name) == "1")
            traits.kinds.insert(kind);
    for (const char* name : input::layout_properties)
        if (!property(name).empty())
            layout[name] = property(name);
    auto* input = udev_device_get_parent(entry.get());
    has_eraser = input && has_bit(input, "capabilities/key", BTN_TOOL_RUBBER);
    if (traits.kinds.contains(InputTraits::Kind::touchscreen) ||
        (input && has_bit(input, "properties", INPUT_PROP_DIRECT)))
        panel = {or_empty(libinput_device_get_output_name(device)), is_built_in(entry.get())};
}

std::vector<std::string> kind_names(udev_device* device)
{
    std::vector<std::string> names;
    for (const auto& [property, kind] : kind_properties) {
        if (or_empty(udev_device_get_property_value(device, property)) != "1")
            continue;
        std::string& name = names.emplace_back(std::string_view{property}.substr(std::size("ID_INPUT")));
        std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
    }
    return names;
}

} // namespace drivers
