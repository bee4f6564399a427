#include "src/extensions/security/untrusted_requests.hpp"

#include "dix/protocol/bigreq.hpp"
#include "dix/protocol/ge.hpp"
#include "dix/protocol/glx.hpp"
#include "dix/protocol/randr.hpp"
#include "dix/protocol/render.hpp"
#include "dix/protocol/shape.hpp"
#include "dix/protocol/sync.hpp"
#include "dix/protocol/xc_misc.hpp"
#include "dix/protocol/xfixes.hpp"
#include "dix/protocol/xinerama.hpp"
#include "dix/protocol/xkb.hpp"
#include "input/input.hpp"
#include "input/xi/xi.hpp"
#include "src/extensions/security/offer.hpp"

namespace extensions::security {
namespace {

Verdict allow_if(bool allowed)
{
    return allowed ? Verdict::allow : Verdict::drop;
}

Verdict answer(Client& client, const auto& reply)
{
    client.reply(reply);
    return Verdict::drop;
}

bool is_root(const Client& client, x::Id id)
{
    return std::ranges::any_of(client.server().screens, [&](const auto& screen) { return screen->root().id() == id; });
}

void guard_properties(Offer& offer)
{
    offer.guard<x::GetProperty>([](auto& group, auto& client, auto& request) {
        if (group.owns(request.window) ||
            (group.may_see_property(request.window, request.property) && !request.delete_))
            return Verdict::clear;
        return answer(client, x::GetPropertyReply{});
    });
    offer.guard<x::ListProperties>([](auto& group, Client& client, auto& request) {
        auto* window = client.server().resources.find<dix::Window>(request.window);
        if (!window)
            return Verdict::allow;
        x::ListPropertiesReply reply{window->properties.names()};
        std::erase_if(reply.atoms, [&](x::Atom name) { return !group.may_see_property(request.window, name); });
        return answer(client, reply);
    });
    offer.guard<x::ChangeProperty>([](auto& group, auto&, auto& request) {
        return group.is_invited_to(request.window, request.property) ? Verdict::clear
                                                                     : allow_if(group.owns(request.window));
    });
    const auto on_own_window = [](auto& group, auto&, auto& request) { return allow_if(group.owns(request.window)); };
    offer.guard<x::DeleteProperty>(on_own_window);
    offer.guard<x::RotateProperties>(on_own_window);
}

void guard_selections(Offer& offer)
{
    // To take another selection from its owner would end a window manager or a tray.
    offer.guard<x::SetSelectionOwner>([](auto& group, auto& client, auto& request) {
        const dix::Server& server = client.server();
        const std::string& name = server.atoms.name(request.selection);
        const Client* owner = server.selections.get(request.selection).client;
        return allow_if(!owner || group.owns(owner->owner().base) || name == "PRIMARY" || name == "SECONDARY" ||
                        name == "CLIPBOARD");
    });
    offer.guard<x::ConvertSelection>([](auto& group, auto& client, auto& request) {
        const Client* owner = client.server().selections.get(request.selection).client;
        if (!owner || group.owns(owner->owner().base))
            return Verdict::allow;
        client.send(
            x::SelectionNotifyEvent{request.time, request.requestor, request.selection, request.target, x::none});
        return Verdict::drop;
    });
}

Verdict judge_sending(const TrustGroup& group, Client& client, const x::SendEvent& request)
{
    using namespace x::event_mask;
    const wire::Event event = client.server().requests.parse_event(request.event, client.order());
    // It would reach the frame, or the root.
    if (request.propagate && request.event_mask != 0)
        return Verdict::drop;
    if (event.code() == x::SelectionNotifyEvent::code && group.is_invited_to(request.destination))
        return Verdict::clear;
    if (!is_root(client, request.destination))
        return allow_if(group.owns(request.destination));

    // What the conventions have a client tell the window manager, about a window of its own.
    const bool is_about_own =
        event.code() == x::ClientMessageEvent::code
            ? group.owns(event.word_at(4))
            : (event.code() == x::UnmapNotifyEvent::code || event.code() == x::ConfigureRequestEvent::code) &&
                  group.owns(event.word_at(8));
    const bool is_for_manager =
        (request.event_mask & ~(color_map_change | structure_notify | substructure_redirect | substructure_notify)) ==
        0;
    return is_about_own && is_for_manager ? Verdict::clear : Verdict::drop;
}

void guard_events(Offer& offer)
{
    offer.guard<x::SendEvent>(judge_sending);
    offer.guard<x::ChangeWindowAttributes>([](auto& group, auto&, auto& request) {
        if (group.owns(request.window))
            return Verdict::allow;
        const bool only_watches =
            request.value_mask == x::cw::event_mask &&
            (*request.value_list.event_mask & ~(x::event_mask::structure_notify | x::event_mask::property_change)) == 0;
        return only_watches ? Verdict::clear : Verdict::drop;
    });
    offer.guard<x::GetMotionEvents>([](auto& group, auto& client, auto& request) {
        return group.owns(request.window) ? Verdict::allow : answer(client, x::GetMotionEventsReply{});
    });

    // Of a root's events, it may have those about devices, and none from them.
    offer.guard<x::xinput::XISelectEvents>([](auto& group, auto&, auto& request) {
        using namespace x::xinput::xi_event_mask;
        const auto is_about_devices = [](const x::xinput::EventMask& entry) {
            for (std::size_t i = 0; i < entry.mask.size(); ++i)
                if (entry.mask[i] & ~(i < 4 ? (device_changed | hierarchy | property) >> 8 * i : 0))
                    return false;
            return true;
        };
        return allow_if(group.owns(request.window) || std::ranges::all_of(request.masks, is_about_devices));
    });
}

void guard_keyboard(Offer& offer, const input::Input& input)
{
    namespace xi = x::xinput;
    const auto has_keyboard = [&input](const TrustGroup& group, const Client& client) {
        return group.has_keyboard(input.keyboard_for(client));
    };
    offer.guard<x::QueryKeymap>([=](auto& group, auto& client, auto&) {
        return has_keyboard(group, client) ? Verdict::allow : answer(client, x::QueryKeymapReply{});
    });
    offer.guard<x::GrabKeyboard>([=](auto& group, auto& client, auto& request) {
        return has_keyboard(group, client) && group.owns(request.grab_window)
                   ? Verdict::allow
                   : answer(client, x::GrabKeyboardReply{x::GrabStatus::already_grabbed});
    });
    offer.guard<x::SetInputFocus>(
        [=](auto& group, auto& client, auto&) { return allow_if(has_keyboard(group, client)); });

    offer.guard<xi::XIGrabDevice>([&input](auto& group, auto& client, auto& request) {
        const input::Device& device = input::xi::find_device(input, request.deviceid);
        if (device.is_master() && group.owns(request.window) && (!device.is_keyboard() || group.has_keyboard(device)))
            return Verdict::allow;
        return answer(client, xi::XIGrabDeviceReply{x::GrabStatus::already_grabbed});
    });
    offer.guard<xi::XISetFocus>([&input](auto& group, auto&, auto& request) {
        const input::Device& device = input::xi::find_device(input, request.deviceid);
        return allow_if(device.is_master() && device.is_keyboard() && group.has_keyboard(device));
    });
}

void offer_input_extensions(Offer& offer)
{
    {
        using namespace x::xinput;
        offer
            .part<GetExtensionVersion, ListInputDevices, XIQueryVersion, XIQueryDevice, XIQueryPointer, XIChangeCursor,
                  XIGetClientPointer, XIGetFocus, XIUngrabDevice, XIAllowEvents, XIListProperties, XIGetSelectedEvents>(
                protocol);
        offer.ignore<XIWarpPointer, XISetClientPointer>();
        offer.guard<XIGetProperty>([](auto&, auto& client, auto& request) {
            return request.delete_ ? answer(client, XIGetPropertyReply{}) : Verdict::allow;
        });
    }
    using namespace x::xkb;
    offer.part<UseExtension, SelectEvents, Bell, GetState, GetControls, GetMap, GetCompatMap, GetIndicatorState,
               GetIndicatorMap, GetNamedIndicator, GetNames, GetGeometry, GetDeviceInfo>(protocol);
    // A client can have controls changed when it leaves.
    offer.guard<PerClientFlags>([](auto&, auto&, auto& request) {
        if (request.change & per_client_flag::auto_reset_controls)
            throw x::BadAccess{};
        return Verdict::allow;
    });
}

void offer_other_extensions(Offer& offer)
{
    for (const auto* protocol :
         {&x::bigreq::protocol, &x::ge::protocol, &x::glx::protocol, &x::render::protocol, &x::shape::protocol,
          &x::sync::protocol, &x::xc_misc::protocol, &x::xfixes::protocol, &x::xinerama::protocol})
        offer.whole(*protocol);
    offer.ignore<x::sync::SetPriority>();
    {
        using namespace x::xfixes;
        offer.refuse<SelectCursorInput, GetCursorImage, GetCursorImageAndName, ChangeCursorByName,
                     CreatePointerBarrier>();
        offer.ignore<HideCursor, ShowCursor>();
    }
    using namespace x::randr;
    offer.part<QueryVersion, SelectInput, GetScreenInfo, GetScreenSizeRange, GetScreenResources,
               GetScreenResourcesCurrent, GetOutputInfo, ListOutputProperties, QueryOutputProperty, GetCrtcInfo,
               GetCrtcGammaSize, GetCrtcGamma, GetCrtcTransform, GetPanning, GetOutputPrimary, GetProviders,
               GetProviderInfo, GetMonitors>(protocol);
    offer.guard<GetOutputProperty>([](auto&, auto& client, auto& request) {
        return request.delete_ ? answer(client, GetOutputPropertyReply{}) : Verdict::allow;
    });
}

} // namespace

dix::RequestTable untrusted_requests(input::Input& input)
{
    Offer offer{input.server.requests};
    offer.whole(x::protocol);
    offer_input_extensions(offer);
    offer_other_extensions(offer);

    offer.refuse<x::ChangeHosts, x::ListHosts, x::SetAccessControl, x::SetModifierMapping, x::ChangeKeyboardMapping,
                 x::ChangeKeyboardControl, x::SetPointerMapping, x::ChangePointerControl, x::SetFontPath>();
    offer.ignore<x::GrabServer, x::SetCloseDownMode, x::SetScreenSaver, x::ForceScreenSaver, x::WarpPointer>();
    offer.guard<x::KillClient>([](auto& group, auto&, auto& request) {
        if (!group.owns(request.resource))
            throw x::BadValue{request.resource};
        return Verdict::allow;
    });
    guard_properties(offer);
    guard_selections(offer);
    guard_events(offer);
    guard_keyboard(offer, input);
    return std::move(offer.table);
}

} // namespace extensions::security
