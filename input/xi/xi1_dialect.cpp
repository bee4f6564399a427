#include "input/xi/xi1_dialect.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "input/core/core.hpp"
#include "input/core/keyboard.hpp"

namespace input::xi {
namespace {

constexpr int first_variant_bit = 32;
constexpr int more_events = more_events_mask::more_events;

/// Zero for events that XInput 1 does not have.
int code_of(const Event& event)
{
    if (event.type <= EventType::motion)
        return DeviceKeyPressEvent::code + static_cast<int>(event.type) - static_cast<int>(EventType::key_press);
    if (event.is_focus())
        return event.type == EventType::focus_in ? DeviceFocusInEvent::code : DeviceFocusOutEvent::code;
    if (event.is_proximity())
        return event.type == EventType::proximity_in ? ProximityInEvent::code : ProximityOutEvent::code;
    return 0;
}

void send_keyboard_state(Client& client, const Event& event)
{
    const auto keys = bytes_of(event.device->down);
    DeviceStateNotifyEvent first{.device_id = event.device->id | more_events,
                                 .time = event.time.timestamp(),
                                 .num_keys = dix::max_keycode - dix::min_keycode + 1,
                                 .classes_reported = classes_reported_mask::reporting_keys};
    DeviceKeyStateNotifyEvent rest{event.device->id};
    std::copy_n(keys.begin(), first.keys.size(), first.keys.begin());
    std::copy(keys.begin() + first.keys.size(), keys.end(), rest.keys.begin());
    client.send(first);
    client.send(rest);
}

void send_focus_event(Client& client, const Event& event, const Window& window, Mask wanted)
{
    const DeviceFocusInEvent encoded{static_cast<x::NotifyDetail>(event.detail), event.time.timestamp(), window.id(),
                                     static_cast<x::NotifyMode>(event.mode), event.device->id};
    if (wanted & bit_of_class(code_of(event)))
        client.send(wire::Event(encoded).with_code(code_of(event)));
    if (wanted & bit_of_class(DeviceStateNotifyEvent::code))
        send_keyboard_state(client, event);
}

/// XInput 1 reports a run of axes, so those between the first and the last that changed go along.
DeviceValuatorEvent valuators_of(const Event& event, std::uint32_t state)
{
    DeviceValuatorEvent encoded{event.device->id, static_cast<int>(state), 0, std::countr_zero(event.axes.present)};
    const auto& axes = event.device->axes;
    const auto end = std::min<std::ptrdiff_t>(std::bit_width(event.axes.present), std::ssize(axes));
    for (int axis = encoded.first_valuator; axis < end && encoded.num_valuators < std::ssize(encoded.valuators); ++axis)
        encoded.valuators.at(encoded.num_valuators++) =
            to_integer(event.axes.has(axis) ? event.axes.values[axis] : axes[axis].value);
    return encoded;
}

/// Fills in what a key, button or motion event has besides the fields of its window.
void add_device_fields(DeviceKeyPressEvent& fields, const Event& event)
{
    fields.detail = event.detail;
    fields.device_id = event.device->id | (event.axes.present ? more_events : 0);
}

class Xi1Dialect : public Dialect {
public:
    Kind kind() const override { return Kind::xi1; }
    bool wants_owner_events(Mask selected) const override
    {
        return selected & bit_of_class(variant::owner_grab_button);
    }

    Mask filter(const Event& event) const override
    {
        // The X Test Suite does not expect a warp to count as a motion of a slave.
        if (event.is_warp && !event.device->is_master())
            return 0;
        Mask mask = code_of(event) == 0 ? 0 : bit_of_class(code_of(event));
        if (event.type == EventType::focus_in)
            mask |= bit_of_class(DeviceStateNotifyEvent::code);
        if (event.type == EventType::motion && event.buttons.any()) {
            mask |= bit_of_class(variant::button_motion);
            for (int button = 1; button < variant::button_motion; ++button)
                mask |= event.buttons[button] ? bit_of_class(button) : 0;
        }
        return mask;
    }

    void for_each_selection(const Window& window, const Device& device,
                            const std::function<void(Client&, Mask)>& visit) const override
    {
        if (const auto* selections = window.attachments.find<Xi1Selections>())
            selections->for_each(device, visit);
    }

    Mask do_not_propagate(const Window& window, const Device& device) const override
    {
        if (const auto* selections = window.attachments.find<Xi1Selections>())
            for (const auto& [each, mask] : selections->do_not_propagate)
                if (each == &device)
                    return mask;
        return 0;
    }

    bool grabs_implicitly(Mask selected) const override { return selected & bit_of_class(variant::button_grab); }

    void send(Client& client, const Event& event, Window& window, const Window* child, Mask selected) const override
    {
        if (event.is_focus())
            return send_focus_event(client, event, window, selected & filter(event));
        auto fields = pointer_fields<DeviceKeyPressEvent>(event, window, child);
        fields.state = state_seen_by(client, event);
        add_device_fields(fields, event);
        if (event.type == EventType::motion && (selected & bit_of_class(variant::motion_hint))) {
            if (!take_motion_hint(*event.device, client, window))
                return;
            fields.detail = static_cast<int>(x::Motion::hint);
        }
        if (event.is_repeat && !wants_detectable_repeat(client))
            client.send(wire::Event(fields).with_code(DeviceKeyReleaseEvent::code));
        client.send(wire::Event(fields).with_code(code_of(event)));
        if (event.axes.present)
            client.send(valuators_of(event, fields.state));
    }
};

} // namespace

Mask bit_of_class(int low_byte)
{
    if (low_byte < variant::no_event)
        return Mask{1} << (first_variant_bit + low_byte);
    const bool is_event = low_byte >= DeviceValuatorEvent::code && low_byte <= DevicePropertyNotifyEvent::code;
    return is_event ? Mask{1} << (low_byte - DeviceValuatorEvent::code) : 0;
}

std::map<Device*, Mask> parse_classes(const Input& input, wire::List<std::uint32_t> classes)
{
    std::map<Device*, Mask> masks;
    for (const std::uint32_t each : classes) {
        if (each == presence_class)
            continue;
        Device* device = input.find_device(static_cast<int>(each >> 8));
        if (!device)
            throw BadClass{each};
        masks[device] |= bit_of_class(static_cast<int>(each & 0xff));
    }
    return masks;
}

Mask parse_classes_of(Device& device, wire::List<std::uint32_t> classes)
{
    auto masks = parse_classes(device.input, classes);
    const Mask mask = masks[&device];
    if (masks.size() > 1)
        throw BadClass{};
    return mask;
}

void append_classes(std::vector<std::uint32_t>& classes, int device_id, Mask mask)
{
    for (int low_byte = 0; low_byte <= DevicePropertyNotifyEvent::code; ++low_byte)
        if (mask & bit_of_class(low_byte))
            classes.push_back(device_id << 8 | low_byte);
}

void broadcast_xi1(const Device& device, const wire::Event& event)
{
    for_each_attached<Xi1Selections>(device.input, [&](const Xi1Selections& selections) {
        selections.for_each(device, [&](Client& client, Mask mask) {
            if (mask & bit_of_class(event.code()))
                client.send(event);
        });
    });
}

std::vector<wire::Event> encode_device_event(const Event& event)
{
    const render::Point place = event.position.pixel();
    DeviceKeyPressEvent fields{.time = event.time.timestamp(),
                               .root = event.type == EventType::motion ? event.position.screen->root().id() : x::none,
                               .root_x = place.x,
                               .root_y = place.y,
                               .state = core_state(event.keyboard, event.buttons)};
    add_device_fields(fields, event);
    std::vector events{wire::Event(fields).with_code(code_of(event))};
    if (event.axes.present)
        events.emplace_back(valuators_of(event, core_state({}, event.buttons)));
    return events;
}

void add_xi1_dialect(Input& input)
{
    input.add_dialect(std::make_unique<Xi1Dialect>());
}

} // namespace input::xi
