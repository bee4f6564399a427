#include "src/extensions/security/trust_group.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/protocol/xkb.hpp"
#include "input/input.hpp"
#include "src/extensions/randr/layout.hpp"
#include "src/extensions/render/format.hpp"

namespace extensions::security {
namespace {

using dix::Access;

constexpr std::size_t most_invitations = 16;

/// What toolkits read to fit in with the desktop. None of it says what the user is doing.
constexpr std::string_view public_properties[] = {
    "RESOURCE_MANAGER",        "SCREEN_RESOURCES",         "_XSETTINGS_SETTINGS", "_XKB_RULES_NAMES",
    "_NET_SUPPORTED",          "_NET_SUPPORTING_WM_CHECK", "_NET_WORKAREA",       "_NET_DESKTOP_GEOMETRY",
    "_NET_NUMBER_OF_DESKTOPS", "_NET_CURRENT_DESKTOP",     "_ICC_PROFILE",        "_MOTIF_WM_INFO",
};

/// An attachment of an owner.
struct Inmate {
    std::shared_ptr<TrustGroup> group;
    os::Subscription accessing;
};

template <class... Requests>
bool is_running(const Client& client)
{
    return ((client.opcodes() == std::pair{Requests::major_opcode, Requests::minor_opcode}) || ...);
}

bool is_allowed_on_window(const Client& client, const dix::Window& window, Access access)
{
    // Of those that inspect a root, untrusted_requests() checks the ones that select events.
    if (access == Access::inspect)
        return !window.parent() || is_running<x::QueryTree, x::GetGeometry, x::TranslateCoordinates,
                                              x::GetWindowAttributes, x::ConfigureWindow>(client);
    return access == Access::use && !window.parent() &&
           is_running<x::CreateWindow, x::ReparentWindow, x::CreateColormap, x::GrabPointer, x::UngrabButton,
                      x::UngrabKey>(client);
}

/// Some of XKB's events name the key that caused them.
bool censor_xkb(wire::Event& event)
{
    const auto is = [&](const wire::Event& kind) { return event.bytes[1] == kind.bytes[1]; };
    if (is(x::xkb::StateNotifyEvent{}))
        event.bytes[28] = 0;
    else if (is(x::xkb::ControlsNotifyEvent{}))
        event.bytes[24] = 0;
    return !is(x::xkb::ActionMessageEvent{}) && !is(x::xkb::AccessXNotifyEvent{});
}

} // namespace

TrustGroup::TrustGroup(input::Input& input)
    : input_{input},
      subscriptions_{
          input.server.signals.window_adopted.subscribe(
              [this](dix::Window& window, auto) { window.is_sealed |= owns(window.id()); }),
          input.signals.focus_moved.subscribe([this](input::Device& keyboard) { follow_focus(keyboard); }),
      }
{}

TrustGroup& TrustGroup::of(const Client& client)
{
    return *client.owner().attachments.get<Inmate>().group;
}

void TrustGroup::confine(Client& client)
{
    client.owner().attachments.get<Inmate>() = {
        shared_from_this(),
        client.accessing.subscribe(std::bind_front(&TrustGroup::check_access, this, std::cref(client)))};
    client.censor = std::bind_front(&TrustGroup::censor, this, std::cref(client));
}

bool TrustGroup::owns(x::Id id) const
{
    const dix::Owner* owner = input_.server.resources.owner_of(id);
    const auto* inmate = owner ? owner->attachments.find<Inmate>() : nullptr;
    return inmate && inmate->group.get() == this;
}

bool TrustGroup::has_keyboard(const input::Device& keyboard) const
{
    if (keyboard.grab)
        return keyboard.grab->client && owns(keyboard.grab->client->owner().base);
    return owns(id_of(key_source_window(keyboard)));
}

/// A grab must not outlast the user's turning to another program.
void TrustGroup::follow_focus(input::Device& keyboard) const
{
    if (keyboard.grab && has_keyboard(keyboard) && !owns(id_of(key_source_window(keyboard))))
        release_grab(keyboard);
}

bool TrustGroup::may_see_property(x::Id window, x::Atom name) const
{
    const dix::Atoms& atoms = input_.server.atoms;
    return owns(window) || (atoms.exists(name) && std::ranges::count(public_properties, atoms.name(name)) > 0);
}

bool TrustGroup::is_invited_to(x::Id window, std::optional<x::Atom> property) const
{
    return std::ranges::any_of(invitations_, [&](const auto& invitation) {
        return invitation == std::pair{window, property.value_or(invitation.second)};
    });
}

void TrustGroup::check_access(const Client& client, dix::Resource& resource, Access access) const
{
    if (is_request_cleared || owns(resource.id()) || resource.as<xrender::Format>())
        return;
    // Only requests that read these are offered.
    if (resource.as<randr::Crtc>() || resource.as<randr::Output>() || resource.as<randr::Provider>())
        return;
    if (const auto* colormap = resource.as<dix::Colormap>();
        colormap && colormap == &colormap->screen().default_colormap())
        return;
    if (const auto* window = resource.as<dix::Window>(); window && is_allowed_on_window(client, *window, access))
        return;
    throw wire::Error{resource.kind().error, resource.id()};
}

bool TrustGroup::censor(const Client& client, wire::Event& event)
{
    // The first byte has another bit set in an event that a client has made up.
    switch (event.bytes[0]) {
    case x::KeymapNotifyEvent::code:
        if (!has_keyboard(input_.keyboard_for(client)))
            std::fill(event.bytes.begin() + 1, event.bytes.end(), 0);
        return true;
    case x::PropertyNotifyEvent::code:
        return may_see_property(event.word_at(4), event.word_at(8)) ||
               is_invited_to(event.word_at(4), event.word_at(8));
    case x::SelectionRequestEvent::code:
        // Without a property, the target names one.
        invitations_.emplace_back(event.word_at(12), event.word_at(event.word_at(24) != x::none ? 24 : 20));
        if (invitations_.size() > most_invitations)
            invitations_.pop_front();
        return true;
    case x::xkb::StateNotifyEvent::code: return censor_xkb(event);
    default: return true;
    }
}

} // namespace extensions::security
