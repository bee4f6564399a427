#include "dix/window/save_set.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/version.hpp"
#include "src/extensions/version_gate.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions {
namespace xfixes {
namespace {

struct DisconnectMode {
    std::uint32_t flags = xf::client_disconnect_flags::default_;
};

struct DisconnectWatch {
    os::Subscription closing;
};

xf::QueryVersionReply query_version(Client& client, const xf::QueryVersion& request)
{
    // Several libraries in one program each ask, so a later and lower version takes nothing away.
    std::uint32_t& agreed = agreed_version<xf::QueryVersion>(client);
    agreed = std::max(agreed, request.client_major_version);
    return lesser_version<xf::QueryVersionReply>({request.client_major_version, request.client_minor_version}, {6, 0});
}

void change_save_set(Client& client, const xf::ChangeSaveSet& request)
{
    dix::change_save_set(client, request.mode == xf::SaveSetMode::insert ? x::SetMode::insert : x::SetMode::delete_,
                         {.window = &client.find<Window>(request.window, Access::manage),
                          .to_root = request.target == xf::SaveSetTarget::root,
                          .map = request.map == xf::SaveSetMapping::map});
}

void set_disconnect_mode(Client& client, const xf::SetClientDisconnectMode& request)
{
    client.attachments.get<DisconnectMode>().flags = request.disconnect_mode;
}

xf::GetClientDisconnectModeReply get_disconnect_mode(Client& client, const xf::GetClientDisconnectMode&)
{
    return {client.attachments.get<DisconnectMode>().flags};
}

void check_if_abandoned(const Client& closing)
{
    const auto& clients = closing.server().dispatcher.clients();
    const auto is_dispensable = [&](const std::unique_ptr<Client>& client) {
        const auto* mode = client->attachments.find<DisconnectMode>();
        return client.get() == &closing || (mode && (mode->flags & xf::client_disconnect_flags::terminate));
    };
    if (closing.owner().close_down == x::CloseDown::destroy_all && std::ranges::all_of(clients, is_dispensable))
        closing.server().signals.abandoned.emit();
}

} // namespace
} // namespace xfixes

void install_xfixes(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(xfixes::query_version);
    table.on(xfixes::change_save_set);
    table.on(xfixes::set_disconnect_mode);
    table.on(xfixes::get_disconnect_mode);
    context.attachments.get<xfixes::DisconnectWatch>().closing =
        context.server.signals.client_closing.subscribe(xfixes::check_if_abandoned);
    xfixes::add_barrier_requests(context);
    xfixes::add_cursor_requests(context);
    xfixes::add_hiding_requests(context);
    xfixes::add_region_requests(table);
    xfixes::add_selection_requests(context);
    namespace xf = x::xfixes;
    gate_by_version<xf::QueryVersion>(table, {xf::GetCursorImage::minor_opcode, xf::ChangeCursorByName::minor_opcode,
                                              xf::ExpandRegion::minor_opcode, xf::ShowCursor::minor_opcode,
                                              xf::DeletePointerBarrier::minor_opcode,
                                              xf::GetClientDisconnectMode::minor_opcode});
}

} // namespace extensions
