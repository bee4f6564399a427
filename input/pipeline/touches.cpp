#include "input/pipeline/touches.hpp"

#include "input/grab/passive_grabs.hpp"
#include "input/input.hpp"
#include "input/pointer/crossing.hpp"
#include "input/routing/window_path.hpp"

namespace input {
namespace {

/// While a touch is undecided, older updates than this many give way to newer ones.
constexpr std::size_t longest_history = 128;

Event retyped(Event event, EventType type, int detail = 0)
{
    event.type = type;
    event.detail = detail;
    return event;
}

std::optional<Grab> selection_of(const Event& event, dix::Window& window)
{
    std::optional<Grab> found;
    for (const Dialect* dialect : event.device->input.dialects())
        dialect->for_each_selection(window, *event.device, [&](dix::Client& client, Mask selected) {
            if (selected & dialect->filter(event))
                found = Grab{&client, &window, dialect, selected};
        });
    return found;
}

bool selects(const Grab& grab, const Event& event)
{
    return grab.dialect && (grab.mask & grab.dialect->filter(event));
}

} // namespace

std::deque<Touches::Listener> Touches::find_listeners(Device& device, const Event& event, dix::Window& touched)
{
    const Listener any_pointer_client{{}, true, true, &touched};
    if (device.grab && selects(*device.grab, event))
        return {{static_cast<const Grab&>(*device.grab), false, true}};
    if (device.grab && event.is_emulated)
        return {any_pointer_client};

    const Event press = retyped(event, EventType::button_press, 1);
    const auto path = path_upwards(&touched);
    std::deque<Listener> listeners;
    for (dix::Window* window : path | std::views::reverse) {
        const auto* grabs = window->attachments.find<PassiveGrabs>();
        if (const Grab* grab = grabs ? grabs->find(event) : nullptr)
            listeners.push_back({*grab});
        else if (grabs && event.is_emulated && grabs->find(press))
            listeners.push_back({{}, true, false, window->parent()});
    }
    for (dix::Window* window : path) {
        if (const auto selection = selection_of(event, *window)) {
            listeners.push_back({*selection, false, true});
            return listeners;
        }
        if (event.is_emulated && selection_of(press, *window))
            break;
    }
    if (event.is_emulated)
        listeners.push_back(any_pointer_client);
    return listeners;
}

void Touches::add(Device& device, Event event)
{
    event.device = &device;
    device.note_state(event);
    if (event.is_emulated && &device.pointer() == &device && !device.is_frozen()) {
        device.sprite().physical = constrain(device, event.position);
        place_sprite(device, device.sprite().physical, event.source_id);
    }
    if (event.type == EventType::touch_begin) {
        dix::Window& touched = window_at(event.position);
        sequences_.push_back({&device, &touched, {event}, find_listeners(device, event, touched)});
    } else if (Sequence* sequence = find(device, event.touch_id)) {
        if (auto& history = sequence->history; history.size() == longest_history) {
            history.erase(history.begin() + 1);
            for (Listener& listener : sequence->listeners)
                listener.delivered -= listener.delivered > 1 ? 1 : 0;
        }
        sequence->history.push_back(event);
    }
}

void Touches::send(const Sequence& sequence, const Listener& listener, Event event, EventType type)
{
    event.type = type;
    const dix::Window* child = sequence.touched ? listener.window->child_towards(*sequence.touched) : nullptr;
    listener.dialect->send(*listener.client, event, *listener.window, child, listener.mask);
}

void Touches::deliver_to(Sequence& sequence, Listener& listener, bool is_owner)
{
    const bool follows_ownership = selects(listener, retyped(sequence.history.front(), EventType::touch_ownership));
    if (!is_owner && !follows_ownership)
        return;
    while (true) {
        if (is_owner && follows_ownership && listener.delivered > 0 && !std::exchange(listener.sent_ownership, true))
            send(sequence, listener, sequence.history.back(), EventType::touch_ownership);
        if (listener.delivered == sequence.history.size())
            return;
        Event event = sequence.history[listener.delivered];
        if (event.type == EventType::touch_end && !is_owner) {
            event.is_pending_end = true;
            if (!std::exchange(listener.sent_pending_end, true))
                send(sequence, listener, event, EventType::touch_update);
            return;
        }
        send(sequence, listener, event, event.type);
        ++listener.delivered;
    }
}

void Touches::emulate(Sequence& sequence, Listener& listener)
{
    Device& device = *sequence.device;
    while (listener.delivered < sequence.history.size() && !device.is_frozen()) {
        const Event event = sequence.history[listener.delivered++];
        if (event.type != EventType::touch_end)
            Pipeline::emulate(device, retyped(event, EventType::motion), nullptr);
        if (event.type != EventType::touch_update) {
            const auto type =
                event.type == EventType::touch_begin ? EventType::button_press : EventType::button_release;
            Pipeline::emulate(device, retyped(event, type, 1), listener.passed.get());
        }
    }
    // A grab that lets the pointer run on has taken the touch.
    listener.has_accepted |= listener.delivered > 0 && !device.is_frozen();
}

void Touches::send_end(Sequence& sequence, const Listener& listener)
{
    const bool got_end = sequence.has_ended() && listener.delivered == sequence.history.size();
    if (!listener.is_pointer && listener.delivered > 0 && !got_end)
        send(sequence, listener, sequence.history.back(), EventType::touch_end);
}

bool Touches::advance(Sequence& sequence)
{
    auto& listeners = sequence.listeners;
    std::erase_if(listeners, [](const Listener& listener) {
        return !listener.is_pointer && (!listener.client || !listener.window);
    });
    if (!sequence.device || listeners.empty())
        return true;

    if (listeners.front().is_pointer)
        emulate(sequence, listeners.front());
    else
        deliver_to(sequence, listeners.front(), true);
    for (; listeners.front().has_accepted && listeners.size() > 1; listeners.pop_back())
        send_end(sequence, listeners.back());
    for (Listener& waiting : listeners | std::views::drop(1))
        deliver_to(sequence, waiting, false);
    return sequence.has_ended() && listeners.front().has_accepted &&
           listeners.front().delivered == sequence.history.size();
}

void Touches::advance()
{
    std::erase_if(sequences_, [](Sequence& sequence) { return advance(sequence); });
}

void Touches::accept_or_reject(Device& device, std::uint32_t id, const dix::Client& client, const dix::Window& window,
                               bool accept)
{
    Sequence* sequence = find(device, id);
    if (!sequence)
        throw x::BadValue{id};
    auto& listeners = sequence->listeners;
    const auto listener = std::ranges::find_if(
        listeners, [&](const Listener& each) { return each.client == &client && each.window == &window; });
    if (listener == listeners.end())
        throw x::BadAccess{};
    listener->has_accepted = accept;
    if (!accept) {
        send_end(*sequence, *listener);
        listeners.erase(listener);
    }
    device.input.pipeline.resume();
}

void Touches::reject_emulation(Device& device, std::uint32_t id)
{
    Sequence* sequence = find(device, id);
    if (!sequence || sequence->listeners.empty())
        return;
    device.down.reset(1);
    sequence->listeners.pop_front();
}

Touches::Sequence* Touches::find(const Device& device, std::uint32_t id)
{
    const auto found = std::ranges::find_if(sequences_, [&](const Sequence& sequence) {
        return sequence.device == &device && sequence.history.front().touch_id == id;
    });
    return found == sequences_.end() ? nullptr : &*found;
}

} // namespace input
