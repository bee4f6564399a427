#include "drivers/libinput/libinput_device.hpp"

#include "os/log.hpp"

namespace drivers {
namespace {

using Verdict = input::DriverProperty::Verdict;

/// This also closes the device's file.
void silence(libinput_device* device)
{
    libinput_device_config_send_events_set_mode(device, LIBINPUT_CONFIG_SEND_EVENTS_DISABLED);
}

} // namespace

LibinputDevice::LibinputDevice(libinput_device* device, const InputIdentity& identity,
                               const std::vector<InputRule>& rules, input::Hub& hub)
    : device_{libinput_device_ref(device)}
{
    const InputSetup setup = setup_for(identity.traits, rules, {.layout = identity.layout});
    const std::string_view name = libinput_device_get_name(device);
    is_ignored_ = setup.is_ignored.value_or(false);
    if (is_ignored_) {
        os::log::info("ignoring {}, as an InputClass says", name);
        silence(device);
        return;
    }
    make_parts(identity);
    os::log::debug("input device {}{}", name, parts_.empty() ? " is of a kind that is not used" : "");
    add_library_settings();
    for (const auto& part : parts_)
        plug(*part, identity, setup, hub);
}

void LibinputDevice::make_parts(const InputIdentity& identity)
{
    libinput_device* device = device_.get();
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TABLET_TOOL)) {
        parts_.push_back(make_pen(device, false));
        if (identity.has_eraser)
            parts_.push_back(make_pen(device, true));
    }
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TOUCH))
        parts_.push_back(make_touchscreen(device));
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_POINTER))
        parts_.push_back(make_pointer(device, identity.traits.kinds.contains(InputTraits::Kind::touchpad)));
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_KEYBOARD))
        parts_.push_back(make_keyboard());
}

/// They are for the whole device, so only its first part shows them. A part's own setting takes the place of one.
void LibinputDevice::add_library_settings()
{
    if (parts_.empty())
        return;
    std::vector<Setting>& settings = parts_.front()->settings;
    for (Setting& setting : library_settings(device_.get()))
        if (std::ranges::count(settings, setting.name, &Setting::name) == 0)
            settings.push_back(std::move(setting));
}

void LibinputDevice::plug(Part& part, const InputIdentity& identity, const InputSetup& setup, input::Hub& hub)
{
    using Type = input::DriverProperty::Type;
    input::DeviceDescription description = part.description;
    description.name.insert(0, libinput_device_get_name(device_.get()));
    description.floats = setup.floats.value_or(false);
    description.transform = setup.transform.value_or(description.transform);
    description.button_map = setup.button_map;
    if (description.kind == input::DeviceKind::keyboard) {
        description.layout = setup.layout;
        description.show_leds = std::bind_front(&LibinputDevice::show_leds, this);
    }
    description.properties = {
        {"Device Product ID",
         Type::integers,
         {1.0 * libinput_device_get_id_vendor(device_.get()), 1.0 * libinput_device_get_id_product(device_.get())}},
        {.name = "Device Node", .type = Type::text, .text = identity.node},
    };
    for (Setting& setting : part.settings)
        description.properties.push_back(expose(setting, setup));
    part.port = hub.plug(description);
    if (!part.port)
        os::log::warning("{} is not used: there are too many input devices", description.name);
}

input::DriverProperty LibinputDevice::expose(Setting& setting, const InputSetup& setup)
{
    const std::string name = "libinput " + setting.name;
    if (!setting.apply)
        return {name, setting.type, setting.values};
    if (const auto wanted = setup.properties.find(name);
        wanted != setup.properties.end() && change(setting, wanted->second.values) != Verdict::accepted)
        os::log::info("{} is ignored for {}, which cannot have that value", wanted->second.origin,
                      libinput_device_get_name(device_.get()));
    return {name, setting.type, setting.values,
            [this, &setting](Setting::Values values) { return change(setting, values); }};
}

Verdict LibinputDevice::change(Setting& setting, Setting::Values values)
{
    if (!device_)
        return Verdict::unavailable;
    if ((values.size() != setting.values.size() && !setting.varies_in_length) || !setting.apply(device_.get(), values))
        return Verdict::invalid;
    setting.values.assign(values.begin(), values.end());
    std::erase(changed_, &setting);
    changed_.push_back(&setting);
    return Verdict::accepted;
}

void LibinputDevice::show_leds(input::Leds leds)
{
    leds_ = leds;
    const int lit = (leds.caps_lock ? LIBINPUT_LED_CAPS_LOCK : 0) | (leds.num_lock ? LIBINPUT_LED_NUM_LOCK : 0) |
                    (leds.scroll_lock ? LIBINPUT_LED_SCROLL_LOCK : 0);
    if (device_)
        libinput_device_led_update(device_.get(), static_cast<libinput_led>(lit));
}

void LibinputDevice::go_away()
{
    libinput_device_set_user_data(device_.get(), nullptr);
    device_.reset();
    for (const auto& part : parts_)
        if (part->port)
            part->let_go();
}

void LibinputDevice::come_back(libinput_device* device)
{
    if (device_)
        go_away();
    device_.reset(libinput_device_ref(device));
    if (is_ignored_)
        return silence(device);
    for (const Setting* setting : changed_)
        setting->apply(device, setting->values);
    // The text console has had the lights meanwhile.
    show_leds(leds_);
}

void LibinputDevice::process(libinput_event* event)
{
    for (const auto& part : parts_)
        if (part->port)
            part->handle(event);
}

} // namespace drivers
