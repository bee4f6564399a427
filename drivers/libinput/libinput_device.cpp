#include "drivers/libinput/libinput_device.hpp"

#include "os/log.hpp"
#include "os/scope_exit.hpp"

namespace drivers {
namespace {

using Verdict = input::DriverProperty::Verdict;

/// Some tablets make serial numbers up, and must not use up the device IDs.
constexpr std::size_t most_pens = 16;

/// This also closes the device's file.
void silence(libinput_device* device)
{
    libinput_device_config_send_events_set_mode(device, LIBINPUT_CONFIG_SEND_EVENTS_DISABLED);
}

} // namespace

LibinputDevice::LibinputDevice(libinput_device* device, InputIdentity identity, const std::vector<InputRule>& rules,
                               const Surroundings& surroundings)
    : surroundings_{surroundings},
      identity_{std::move(identity)},
      setup_{setup_for(identity_.traits, rules, {.layout = identity_.layout})},
      device_{libinput_device_ref(device)}
{
    const std::string_view name = libinput_device_get_name(device);
    if (setup_.is_ignored.value_or(false)) {
        os::log::info("ignoring {}, as an InputClass says", name);
        silence(device);
        return;
    }
    make_parts();
    os::log::debug("input device {}{}", name, parts_.empty() ? " is of a kind that is not used" : "");
    add_library_settings();
    for (const auto& part : parts_)
        plug(*part, setup_.transform.value_or(input::identity_transform));
}

void LibinputDevice::make_parts()
{
    libinput_device* device = device_.get();
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TABLET_TOOL)) {
        add_pen(false, 0);
        if (identity_.has_eraser)
            add_pen(true, 0);
    }
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TABLET_PAD))
        parts_.push_back(make_pad(device));
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_TOUCH))
        parts_.push_back(make_touchscreen(device));
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_POINTER))
        parts_.push_back(make_pointer(device, identity_.traits.kinds.contains(InputTraits::Kind::touchpad)));
    if (libinput_device_has_capability(device, LIBINPUT_DEVICE_CAP_KEYBOARD))
        parts_.push_back(make_keyboard());
}

PenPart& LibinputDevice::add_pen(bool is_eraser, std::uint64_t serial)
{
    auto pen = std::make_unique<PenPart>(device_.get(), is_eraser, serial);
    pens_.reserve(pens_.size() + 1);
    parts_.reserve(parts_.size() + 1);
    pens_.push_back(pen.get());
    parts_.push_back(std::move(pen));
    return *pens_.back();
}

void LibinputDevice::meet_tool(libinput_tablet_tool* tool)
{
    const auto find = [&](bool (PenPart::*suits)(libinput_tablet_tool*) const) {
        const auto found = std::ranges::find_if(pens_, [&](PenPart* pen) { return pen->port && (pen->*suits)(tool); });
        return found == pens_.end() ? nullptr : *found;
    };
    PenPart* first = find(&PenPart::is_same_end);
    PenPart* pen = find(&PenPart::can_serve);
    if (first && !pen && pens_.size() < most_pens) {
        pen = &add_pen(first->description.form == input::PointerForm::eraser, libinput_tablet_tool_get_serial(tool));
        // A further pen covers the same part of the screen as the first.
        plug(*pen, first->port->steering().own_transform);
    }
    if (PenPart* chosen = pen && pen->port ? pen : first)
        chosen->serve(tool);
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

void LibinputDevice::plug(Part& part, const input::Transform& transform)
{
    using Type = input::DriverProperty::Type;
    input::DeviceDescription description = part.description;
    description.name.insert(0, libinput_device_get_name(device_.get()));
    description.floats = setup_.floats.value_or(false);
    description.transform = transform;
    description.button_map = setup_.button_map;
    if (description.kind == input::DeviceKind::keyboard) {
        description.layout = setup_.layout;
        description.show_leds = std::bind_front(&LibinputDevice::show_leds, this);
    }
    description.properties.push_back(
        {"Device Product ID",
         Type::integers,
         {1.0 * libinput_device_get_id_vendor(device_.get()), 1.0 * libinput_device_get_id_product(device_.get())}});
    description.properties.push_back({.name = "Device Node", .type = Type::text, .text = identity_.node});
    for (Setting& setting : part.settings)
        description.properties.push_back(expose(setting));
    part.port = surroundings_.hub.plug(description);
    if (part.port)
        part.steering = part.port->steering();
    else
        os::log::warning("{} is not used: there are too many input devices", description.name);
}

input::DriverProperty LibinputDevice::expose(Setting& setting)
{
    const std::string name = "libinput " + setting.name;
    if (!setting.apply)
        return {name, setting.type, setting.values};
    if (const auto wanted = setup_.properties.find(name);
        wanted != setup_.properties.end() && change(setting, wanted->second.values) != Verdict::accepted)
        os::log::at(wanted->second.log_level, "{} is ignored for {}, which cannot have that value",
                    wanted->second.origin, libinput_device_get_name(device_.get()));
    return {name, setting.type, setting.values, [this, &setting](Setting::Values values) {
                const InputThread::Lock lock{surroundings_.thread};
                return change(setting, values);
            }};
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
    const InputThread::Lock lock{surroundings_.thread};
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
    if (setup_.is_ignored.value_or(false))
        return silence(device);
    for (const Setting* setting : changed_)
        setting->apply(device, setting->values);
    // The text console has had the lights meanwhile.
    show_leds(leds_);
}

/// A calibration may well turn the device already, as users of Xorg have it do.
input::Transform LibinputDevice::panel_to_screen() const
{
    input::Transform calibration = input::identity_transform;
    const bool is_calibrated = libinput_device_config_calibration_get_matrix(device_.get(), calibration.data()) != 0;
    return is_calibrated ? input::identity_transform : surroundings_.monitors.panel_to_screen(*identity_.panel);
}

void LibinputDevice::process(libinput_event* event, os::Clock::time_point time)
{
    if (libinput_event_get_type(event) == LIBINPUT_EVENT_TABLET_TOOL_PROXIMITY) {
        auto* report = libinput_event_get_tablet_tool_event(event);
        if (libinput_event_tablet_tool_get_proximity_state(report) == LIBINPUT_TABLET_TOOL_PROXIMITY_STATE_IN)
            meet_tool(libinput_event_tablet_tool_get_tool(report));
    }
    for (const auto& part : parts_) {
        if (!part->port)
            continue;
        if (identity_.panel)
            part->port->set_panel(panel_to_screen());
        part->port->set_time(time);
        const os::ScopeExit back_to_now{[&] { part->port->set_time(std::nullopt); }};
        part->handle(event);
        part->steering = part->port->steering();
    }
}

bool LibinputDevice::foresee(libinput_event* event) const
{
    for (const auto& part : parts_) {
        const input::Steering& steering = part->steering;
        const auto movement = steering.limits.empty() ? std::nullopt : part->movement(event);
        if (!movement)
            continue;
        const auto [x, y] = movement->is_absolute ? steering.place(movement->x, movement->y)
                                                  : steering.distance(movement->x, movement->y);
        surroundings_.monitors.foresee({movement->is_absolute, x, y, steering.limits});
        return true;
    }
    return false;
}

} // namespace drivers
