#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/requests.hpp"
#include "src/extensions/xf86vidmode/requests.hpp"

/// XFree86-VidModeExtension, as a view of RANDR: a screen's mode, viewport and gamma are those of its CRTCs.
namespace extensions {
namespace vidmode {
namespace {

vm::QueryVersionReply query_version(Client&, const vm::QueryVersion&)
{
    return {2, 2};
}

void set_client_version(Client& client, const vm::SetClientVersion& request)
{
    client.attachments.get<ClientVersion>().major = request.major;
}

vm::GetPermissionsReply get_permissions(Client& client, const vm::GetPermissions& request)
{
    crtc_of(client, request.screen);
    return {vm::permission::read | (client.peer().is_on_this_machine() ? vm::permission::write : 0)};
}

vm::GetDotClocksReply get_dot_clocks(Client& client, const vm::GetDotClocks& request)
{
    // The clock is programmable, so there is no list. The limit on a list's length is the one that Xorg reports.
    constexpr std::uint32_t most_clocks = 128;
    crtc_of(client, request.screen);
    return {.flags = vm::clock_flag::programable, .maxclocks = most_clocks};
}

vm::GetViewPortReply get_viewport(Client& client, const vm::GetViewPort& request)
{
    const auto [x, y] = crtc_of(client, request.screen).scanout.position;
    return {static_cast<std::uint32_t>(x), static_cast<std::uint32_t>(y)};
}

void set_viewport(Client& client, const vm::SetViewPort& request)
{
    randr::Crtc& crtc = crtc_to_change(client, request.screen);
    if (!crtc.mode)
        return;
    const render::Size screen = crtc.output.layout.screen().root().size();
    const auto within = [](std::uint32_t wanted, int room) {
        return std::clamp(static_cast<int>(wanted), 0, std::max(room, 0));
    };
    randr::move_view(crtc, {within(request.x, screen.width - crtc.view().width()),
                            within(request.y, screen.height - crtc.view().height())});
}

} // namespace

randr::Crtc& crtc_of(Client& client, std::uint32_t screen)
{
    const auto& screens = client.server().screens;
    randr::Crtc* crtc = screen < screens.size() ? randr::Layout::of(*screens[screen]).main_crtc() : nullptr;
    if (!crtc)
        throw x::BadValue{screen};
    return *crtc;
}

randr::Crtc& crtc_to_change(Client& client, std::uint32_t screen)
{
    if (!client.peer().is_on_this_machine())
        throw vm::BadClientNotLocal{};
    randr::Crtc& crtc = crtc_of(client, screen);
    randr::await_display(client, crtc.output.layout);
    return crtc;
}

} // namespace vidmode

void install_xf86vidmode(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(vidmode::query_version);
    table.on(vidmode::set_client_version);
    table.on(vidmode::get_permissions);
    table.on(vidmode::get_dot_clocks);
    table.on(vidmode::get_viewport);
    table.on(vidmode::set_viewport);
    vidmode::add_mode_requests(table);
    vidmode::add_gamma_requests(table);
}

} // namespace extensions
