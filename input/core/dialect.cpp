#include "input/core/core.hpp"
#include "input/core/keyboard.hpp"
#include "input/input.hpp"

namespace input {
namespace {

namespace mask = x::event_mask;

Mask motion_filter(const CodeSet& buttons)
{
    // Button1Motion to Button5Motion have the same bits as the buttons in an event's state.
    return mask::pointer_motion | (buttons.any() ? mask::button_motion : 0) | core_state({}, buttons);
}

/// Core clients know of one pointer and one focus, so a window that another master is in has not been left or entered.
bool is_masked_by_another_master(const Event& event, const dix::Window& window)
{
    const Device& device = *event.device;
    return std::ranges::any_of(device.input.devices(), [&](const auto& other) {
        if (other.get() == &device || !other->is_master() || other->is_keyboard() != device.is_keyboard() ||
            !other->sends_core_events)
            return false;
        return (event.is_focus() ? other->focus.target.window : other->sprite().window) == &window;
    });
}

wire::Event encode_notification(const dix::Client& client, const Event& event, const dix::Window& window,
                                const dix::Window* child)
{
    const auto detail = static_cast<x::NotifyDetail>(event.detail);
    if (event.is_focus())
        return x::FocusInEvent{detail, window.id(), static_cast<x::NotifyMode>(event.mode)};
    auto crossing = pointer_fields<x::EnterNotifyEvent>(event, window, child);
    crossing.detail = detail;
    crossing.state = state_seen_by(client, event);
    crossing.mode = static_cast<x::NotifyMode>(event.mode);
    crossing.child = dix::id_of(child);
    crossing.same_screen_focus = (&window.screen() == event.position.screen ? 2 : 0) |
                                 (is_within_focus(*event.device->paired_master, window) ? 1 : 0);
    return crossing;
}

x::KeymapNotifyEvent keymap_of(const Device& master)
{
    const auto keys = bytes_of((master.is_keyboard() ? master : *master.paired_master).down);
    x::KeymapNotifyEvent event;
    std::copy(keys.begin() + 1, keys.end(), event.keys.begin());
    return event;
}

class CoreDialect : public Dialect {
public:
    Kind kind() const override { return Kind::core; }

    Mask filter(const Event& event) const override
    {
        if (!event.device->is_master() || !event.device->sends_core_events)
            return 0;
        switch (event.type) {
        case EventType::key_press: return mask::key_press;
        case EventType::key_release: return mask::key_release;
        case EventType::button_press: return mask::button_press;
        case EventType::button_release: return mask::button_release;
        case EventType::motion: return event.axes.has(0) || event.axes.has(1) ? motion_filter(event.buttons) : 0;
        case EventType::enter: return mask::enter_window | mask::keymap_state;
        case EventType::leave: return mask::leave_window;
        case EventType::focus_in: return mask::focus_change | mask::keymap_state;
        case EventType::focus_out: return mask::focus_change;
        default: return 0;
        }
    }

    void for_each_selection(const dix::Window& window, const Device&,
                            const std::function<void(dix::Client&, Mask)>& visit) const override
    {
        window.selections.for_each(mask::all_bits, std::cref(visit));
    }

    Mask do_not_propagate(const dix::Window& window, const Device&) const override
    {
        return window.attributes.do_not_propagate;
    }

    bool wants_owner_events(Mask selected) const override { return selected & mask::owner_grab_button; }

    void send(dix::Client& client, const Event& event, dix::Window& window, const dix::Window* child,
              Mask selected) const override
    {
        const int code = static_cast<int>(event.type);
        if (event.is_crossing() || event.is_focus()) {
            if (is_masked_by_another_master(event, window))
                return;
            const Mask wanted = selected & filter(event);
            if (wanted & ~Mask{mask::keymap_state})
                client.send(encode_notification(client, event, window, child).with_code(code));
            if (wanted & mask::keymap_state)
                client.send(keymap_of(*event.device));
            return;
        }

        auto fields = pointer_fields<x::KeyPressEvent>(event, window, child);
        fields.detail = event.detail;
        fields.state = state_seen_by(client, event);
        if (event.type == EventType::motion && (selected & mask::pointer_motion_hint)) {
            if (!take_motion_hint(*event.device, client, window))
                return;
            fields.detail = static_cast<int>(x::Motion::hint);
        }
        if (event.is_repeat && !wants_detectable_repeat(client))
            client.send(wire::Event(fields).with_code(x::KeyReleaseEvent::code));
        client.send(wire::Event(fields).with_code(code));
    }
};

} // namespace

std::unique_ptr<Dialect> make_core_dialect()
{
    return std::make_unique<CoreDialect>();
}

bool wants_detectable_repeat(const dix::Client& client)
{
    const auto* preferences = client.attachments.find<ClientPreferences>();
    return preferences && preferences->detectable_repeat;
}

void stop_motion_hint(Device& device, const dix::Client& client)
{
    std::erase_if(device.motion_hint.clients, [&](const auto& hinted) { return hinted == &client; });
}

bool take_motion_hint(Device& device, dix::Client& client, dix::Window& window)
{
    Device::MotionHint& hint = device.motion_hint;
    if (hint.window != &window)
        hint = {&window};
    if (std::ranges::any_of(hint.clients, [&](const auto& hinted) { return hinted == &client; }))
        return false;
    hint.clients.emplace_back(&client);
    return true;
}

} // namespace input
