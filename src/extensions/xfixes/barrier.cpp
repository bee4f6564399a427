#include "src/extensions/xfixes/barrier.hpp"

#include "input/input.hpp"
#include "input/xi/xi2_dialect.hpp"

namespace extensions::xfixes {
namespace {

using input::Device;
using input::Position;

/// A hand that pushes against a barrier wavers, which must not count as leaving it.
constexpr int contact_margin = 2;

auto& across(const BarrierLine& line, auto& position)
{
    return line.is_vertical ? position.x : position.y;
}

auto& along(const BarrierLine& line, auto& position)
{
    return line.is_vertical ? position.y : position.x;
}

bool selects(const dix::Client& client, const dix::Window& window, const Device& pointer, int event_type)
{
    input::Mask wanted = 0;
    if (const auto& grab = pointer.grab; grab && grab->client == &client && grab->window == &window &&
                                         grab->dialect->kind() == input::Dialect::Kind::xi2)
        wanted = grab->mask;
    if (const auto* selections = window.attachments.find<input::xi::Xi2Selections>())
        selections->for_each(pointer, [&](const dix::Client& selector, input::Mask mask) {
            if (&selector == &client)
                wanted |= mask;
        });
    return wanted >> event_type & 1;
}

} // namespace

std::optional<double> BarrierLine::impact(const Position& from, const Position& to) const
{
    const double start = across(*this, from);
    const double end = across(*this, to);
    if ((start < place) == (end < place) || (start < place ? allows_increase : allows_decrease))
        return std::nullopt;
    const double share = (place - start) / (end - start);
    // The pointer slides along the screen's edge, so there is no way round a barrier that reaches it.
    const Position meeting =
        input::clamp_to_screen({from.screen, std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
    const double offset = along(*this, meeting);
    return offset >= first && offset < last + 1 ? std::optional{share} : std::nullopt;
}

void BarrierLine::stop(const Position& from, Position& to) const
{
    across(*this, to) = across(*this, from) < place ? place - 1 : place;
}

bool BarrierLine::is_near(const Position& position) const
{
    const double distance = across(*this, position) - place;
    const double offset = along(*this, position);
    return distance >= (allows_increase ? 0 : -contact_margin) && distance < (allows_decrease ? 0 : contact_margin) &&
           offset >= first && offset < last + 1;
}

Barrier::Barrier(x::Id id, dix::Client& client, dix::Window& window, const BarrierLine& line,
                 std::vector<os::Weak<Device>> devices)
    : Resource{type, id},
      client_{&client},
      window_{&window},
      screen_{window.screen()},
      line_{line},
      devices_{std::move(devices)}
{}

bool Barrier::holds_back(const Device& pointer, const dix::Screen& screen) const
{
    const auto is_it = [&](const os::Weak<Device>& device) { return device == &pointer; };
    const auto frees_it = [&](const Contact& contact) { return contact.is_released && is_it(contact.pointer); };
    return &screen == &screen_ && (devices_.empty() || std::ranges::any_of(devices_, is_it)) &&
           std::ranges::none_of(contacts_, frees_it);
}

void Barrier::release(const Device& pointer, std::uint32_t event_id)
{
    for (Contact& contact : contacts_)
        if (contact.pointer == &pointer && contact.event_id == event_id)
            contact.is_released = true;
}

void Barrier::report(const Push& push, bool was_hit)
{
    Device* pointer = push.slave.master;
    std::erase_if(contacts_, [](const Contact& contact) { return !contact.pointer; });
    auto contact = std::ranges::find(contacts_, pointer, [](const Contact& each) { return each.pointer.get(); });
    if (was_hit) {
        if (contact == contacts_.end())
            contact = contacts_.insert(contact, {pointer, ++last_event_id_, dix::Time::now()});
        send(x::xinput::BarrierHitEvent{}.event_type, push, *contact);
    } else if (contact != contacts_.end() && !line_.is_near(push.end)) {
        send(x::xinput::BarrierLeaveEvent{}.event_type, push, *contact);
        contacts_.erase(contact);
    }
}

void Barrier::send(int event_type, const Push& push, Contact& contact) const
{
    namespace flags = x::xinput::barrier_flags;
    const dix::Time now = dix::Time::now();
    const dix::Time before = std::exchange(contact.last_event, now);
    const Device& pointer = *contact.pointer;
    if (!client_ || !window_ || !selects(*client_, *window_, pointer, event_type))
        return;
    client_->send_generic(x::xinput::BarrierHitEvent{
        .deviceid = pointer.id,
        .time = now.timestamp(),
        .eventid = contact.event_id,
        .root = screen_.root().id(),
        .event = window_->id(),
        .barrier = id(),
        .dtime = now.timestamp() - before.timestamp(),
        .flags = (contact.is_released ? flags::pointer_released : 0) | (pointer.grab ? flags::device_is_grabbed : 0),
        .sourceid = push.slave.id,
        .root_x = input::xi::to_fixed_16(push.end.x),
        .root_y = input::xi::to_fixed_16(push.end.y),
        .dx = input::xi::to_fixed_32(push.dx),
        .dy = input::xi::to_fixed_32(push.dy),
        .event_type = event_type,
    });
}

} // namespace extensions::xfixes
