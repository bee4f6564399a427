#include "src/extensions/randr/requests.hpp"

/// Outputs, and the modes that clients give them.
namespace extensions::randr {
namespace {

rr::GetOutputInfoReply get_output_info(Client& client, const rr::GetOutputInfo& request)
{
    const auto& output = client.find<Output>(request.output, Access::inspect);
    const dix::Connector& connector = output.connector;
    const render::Size millimetres = output.millimetres();
    return {
        .timestamp = output.layout.last_set.timestamp(),
        .crtc = output.crtc->mode ? output.crtc->id() : x::none,
        .mm_width = static_cast<std::uint32_t>(millimetres.width),
        .mm_height = static_cast<std::uint32_t>(millimetres.height),
        .connection = output.connection(),
        .subpixel_order = output.subpixel_order(),
        .num_preferred = connector.modes.empty() ? 0 : 1,
        .crtcs = output.crtc->is_available() ? std::vector{output.crtc->id()} : std::vector<x::Id>{},
        .modes = ids_of(output.modes),
        .name = {connector.name.begin(), connector.name.end()},
    };
}

void set_output_primary(Client& client, const rr::SetOutputPrimary& request)
{
    Layout& layout = Layout::of(client, request.window);
    auto* output = client.find_unless_none<Output>(request.output, Access::manage);
    if (output && &output->layout != &layout)
        throw x::BadMatch{};
    const Output* previous = std::exchange(layout.primary, output);
    if (previous == output)
        return;
    Changes changes;
    for (const Crtc* crtc : layout.crtcs)
        if (&crtc->output == previous || &crtc->output == output)
            changes.outputs.push_back(&crtc->output);
    announce(layout, changes);
}

rr::GetOutputPrimaryReply get_output_primary(Client& client, const rr::GetOutputPrimary& request)
{
    return {dix::id_of(Layout::of(client, request.window).primary)};
}

rr::CreateModeReply create_mode(Client& client, const rr::CreateMode& request)
{
    Layout& layout = Layout::of(client, request.window);
    const rr::ModeInfo& info = request.mode_info;
    if (std::cmp_greater(info.name_len, request.name.size()))
        throw x::BadLength{};
    const std::string name{request.name.substr(0, info.name_len)};
    if (std::ranges::any_of(layout.modes, [&](const Mode* mode) { return mode->video.name == name; }))
        throw x::BadName{};
    const dix::VideoMode video{name,
                               {info.width, info.height},
                               info.dot_clock,
                               {info.hsync_start, info.hsync_end, info.htotal},
                               {info.vsync_start, info.vsync_end, info.vtotal},
                               info.hskew,
                               info.mode_flags};
    return {layout.add_mode(video, true).id()};
}

void destroy_mode(Client& client, const rr::DestroyMode& request)
{
    auto& mode = client.find<Mode>(request.mode, Access::destroy);
    if (!mode.is_from_client)
        throw x::BadMatch{};
    if (mode.layout.is_in_use(mode))
        throw x::BadAccess{};
    mode.layout.remove_mode(mode);
}

void add_output_mode(Client& client, const rr::AddOutputMode& request)
{
    auto& output = client.find<Output>(request.output, Access::manage);
    auto& mode = client.find<Mode>(request.mode, Access::use);
    if (&mode.layout != &output.layout)
        throw x::BadMatch{};
    output.layout.add_to_output(output, mode);
}

void delete_output_mode(Client& client, const rr::DeleteOutputMode& request)
{
    auto& output = client.find<Output>(request.output, Access::manage);
    auto& mode = client.find<Mode>(request.mode, Access::use);
    if (!output.has_added(mode))
        throw x::BadAccess{};
    if (output.crtc->mode == &mode)
        throw x::BadMatch{};
    output.layout.remove_from_output(output, mode);
}

} // namespace

void add_output_requests(dix::RequestTable& table)
{
    table.on(get_output_info);
    table.on(set_output_primary);
    table.on(get_output_primary);
    table.on(create_mode);
    table.on(destroy_mode);
    table.on(add_output_mode);
    table.on(delete_output_mode);
}

} // namespace extensions::randr
