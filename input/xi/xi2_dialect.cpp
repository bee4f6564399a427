#include "input/xi/xi2_dialect.hpp"

namespace input::xi {
namespace {

constexpr int last_event_type = static_cast<int>(EventType::swipe_end);
constexpr std::size_t words_for_all_buttons = 8;
constexpr std::size_t words_for_axes = 2;

/// What key, button, motion, touch, crossing and gesture events all have.
template <class WireEvent>
WireEvent positioned(const Event& event, const Window& window, const Window* child)
{
    const bool same_screen = &window.screen() == event.position.screen;
    WireEvent encoded;
    encoded.event_type = static_cast<int>(event.type);
    encoded.deviceid = event.device->id;
    encoded.sourceid = event.source_id;
    encoded.time = event.time.timestamp();
    encoded.root = event.position.screen->root().id();
    encoded.event = window.id();
    encoded.child = dix::id_of(child);
    if constexpr (requires { encoded.mods; }) {
        encoded.root_x = to_fixed_16(event.position.x);
        encoded.root_y = to_fixed_16(event.position.y);
        encoded.event_x = same_screen ? to_fixed_16(event.position.x - window.origin().x) : 0;
        encoded.event_y = same_screen ? to_fixed_16(event.position.y - window.origin().y) : 0;
        encoded.mods = modifiers_of(event.keyboard);
        encoded.group = group_of(event.keyboard);
    }
    return encoded;
}

std::vector<Fp3232> values_of(const AxisValues& axes)
{
    std::vector<Fp3232> values;
    for (int axis = 0; axis < AxisValues::capacity; ++axis)
        if (axes.has(axis))
            values.push_back(to_fixed_32(axes.values[axis]));
    return values;
}

bool is_touch(const Event& event)
{
    return (bit_of(event.type) & phases_of(EventType::touch_begin)) != 0;
}

std::uint32_t flags_of(const Event& event)
{
    if (is_touch(event))
        return (event.is_pending_end ? touch_event_flags::touch_pending_end : 0) |
               (event.is_emulated ? touch_event_flags::touch_emulating_pointer : 0);
    return (event.is_repeat ? key_event_flags::key_repeat : 0) |
           (event.is_emulated ? pointer_event_flags::pointer_emulated : 0);
}

void send_device_event(Client& client, const Event& event, const Window& window, const Window* child)
{
    auto encoded = positioned<ButtonPressEvent>(event, window, child);
    encoded.detail = is_touch(event) ? event.touch_id : event.detail;
    encoded.flags = flags_of(event);
    encoded.button_mask = mask_words(client, event.buttons, words_for_all_buttons);

    encoded.valuator_mask = mask_words(client, event.axes.present, words_for_axes);
    encoded.axisvalues = values_of(event.axes);
    client.send_generic(encoded);
}

void send_crossing(Client& client, const Event& event, const Window& window)
{
    const Device& device = *event.device;
    // X.Org names no child in these events.
    auto encoded = positioned<EnterEvent>(event, window, nullptr);
    if (event.is_crossing()) {
        encoded.mods = modifiers_of(without_effective(event.keyboard));
        encoded.group = group_of(without_effective(event.keyboard));
    }
    encoded.mode = static_cast<NotifyMode>(event.mode);
    encoded.detail = static_cast<NotifyDetail>(event.detail);
    encoded.same_screen = &window.screen() == event.position.screen;
    const Device* keyboard = device.pointer().paired_master;
    encoded.focus = event.is_crossing() && keyboard && is_within_focus(*keyboard, window);
    encoded.buttons = mask_words(
        client, event.buttons, event.is_focus() ? words_for_all_buttons : device.pointer().button_map.size() / 32 + 1);
    client.send_generic(encoded);
}

template <class WireEvent>
WireEvent encode_gesture(const Event& event, const Window& window, const Window* child)
{
    const GestureMotion& motion = event.gesture;
    auto encoded = positioned<WireEvent>(event, window, child);
    encoded.detail = event.detail;
    encoded.delta_x = to_fixed_16(motion.dx);
    encoded.delta_y = to_fixed_16(motion.dy);
    encoded.delta_unaccel_x = to_fixed_16(motion.unaccelerated_dx);
    encoded.delta_unaccel_y = to_fixed_16(motion.unaccelerated_dy);
    encoded.flags = motion.cancelled ? gesture_pinch_event_flags::gesture_pinch_cancelled : 0;
    if constexpr (requires { encoded.scale; }) {
        encoded.scale = to_fixed_16(motion.scale);
        encoded.delta_angle = to_fixed_16(motion.angle);
    }
    return encoded;
}

class Xi2Dialect : public Dialect {
public:
    Kind kind() const override { return Kind::xi2; }
    Mask filter(const Event& event) const override { return bit_of(event.type); }
    Mask do_not_propagate(const Window&, const Device&) const override { return 0; }
    bool wants_owner_events(Mask) const override { return false; }

    void for_each_selection(const Window& window, const Device& device,
                            const std::function<void(Client&, Mask)>& visit) const override
    {
        if (const auto* selections = window.attachments.find<Xi2Selections>())
            selections->for_each(device, visit);
    }

    void send(Client& client, const Event& event, Window& window, const Window* child, Mask) const override
    {
        if (event.is_crossing() || event.is_focus()) {
            send_crossing(client, event, window);
        } else if (event.type >= EventType::swipe_begin) {
            client.send_generic(encode_gesture<GestureSwipeBeginEvent>(event, window, child));
        } else if (event.is_gesture()) {
            client.send_generic(encode_gesture<GesturePinchBeginEvent>(event, window, child));
        } else if (event.type == EventType::touch_ownership) {
            auto encoded = positioned<TouchOwnershipEvent>(event, window, child);
            encoded.touchid = event.touch_id;
            client.send_generic(encoded);
        } else {
            send_device_event(client, event, window, child);
        }
    }
};

/// Before version 2.1, a grab kept raw events from all other clients.
bool gets_raw_events(const Client& client, const Device& device)
{
    const auto* version = client.attachments.find<ClientVersion>();
    return !device.grab || device.grab->client == &client || (version && version->minor > 0);
}

void send_raw(const Device& device, const Event& event, const AxisValues& raw)
{
    const int first = is_touch(event) ? RawTouchBeginEvent{}.event_type - static_cast<int>(EventType::touch_begin)
                                      : RawKeyPressEvent{}.event_type - static_cast<int>(EventType::key_press);
    const int type = first + static_cast<int>(event.type);
    AxisValues measured = raw;
    if (event.measured_motion)
        std::ranges::copy(*event.measured_motion, measured.values.begin());
    const auto send = [&](Client& client) {
        client.send_generic(RawMotionEvent{device.id, event.time.timestamp(),
                                           is_touch(event) ? event.touch_id : event.detail, event.source_id,
                                           flags_of(event), mask_words(client, raw.present, words_for_axes),
                                           values_of(raw), values_of(measured), type});
    };

    const auto& grab = device.grab;
    const bool grab_wants_it = grab && grab->dialect->kind() == Dialect::Kind::xi2 && (grab->mask >> type & 1);
    if (grab_wants_it)
        send(*grab->client);
    for (const auto& screen : device.input.server.screens)
        if (const auto* selections = screen->root().attachments.find<Xi2Selections>())
            selections->for_each(device, [&](Client& client, Mask mask) {
                if ((mask >> type & 1) && gets_raw_events(client, device) &&
                    !(grab_wants_it && grab->client == &client))
                    send(client);
            });
}

} // namespace

Mask parse_mask(wire::Bytes bytes)
{
    Mask mask = 0;
    for (std::size_t type = 0; type < 8 * bytes.size(); ++type) {
        if (!(bytes[type / 8] >> type % 8 & 1))
            continue;
        if (type > last_event_type)
            throw x::BadValue{type};
        mask |= Mask{1} << type;
    }
    return mask;
}

std::int32_t to_fixed_16(double value)
{
    return static_cast<std::int32_t>(std::llround(value * 0x1p16));
}

Fp3232 to_fixed_32(double value)
{
    const double whole = std::floor(value);
    return {static_cast<int>(std::llround(whole)),
            static_cast<std::uint32_t>(std::min((value - whole) * 0x1p32, 0x1p32 - 1))};
}

ModifierInfo modifiers_of(const KeyboardState& state)
{
    return {state.modifiers.base, state.modifiers.latched, state.modifiers.locked, state.modifiers.effective};
}

GroupInfo group_of(const KeyboardState& state)
{
    return {state.group.base, state.group.latched, state.group.locked, state.group.effective};
}

KeyboardState without_effective(KeyboardState state)
{
    state.modifiers.effective = 0;
    state.group.effective = 0;
    return state;
}

std::vector<std::uint32_t> mask_words(const Client& client, const CodeSet& bits, std::size_t count)
{
    const auto bytes = bytes_of(bits);
    return wire::List<std::uint32_t>{wire::Bytes{bytes}.first(4 * count), client.order()}.to_vector();
}

void add_xi2_dialect(Input& input)
{
    input.add_dialect(std::make_unique<Xi2Dialect>());
    input.keep(input.signals.raw_input.subscribe([](const Event& event, const AxisValues& raw) {
        send_raw(*event.device, event, raw);
        if (const Device* master = event.device->master)
            send_raw(*master, event, raw);
    }));
}

} // namespace input::xi
