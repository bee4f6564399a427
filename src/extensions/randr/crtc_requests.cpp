#include "src/extensions/randr/requests.hpp"
#include "src/extensions/render/filter.hpp"

#include <bit>

namespace extensions::randr {
namespace {

x::render::Transform wire_matrix(const dix::Scanout::Matrix& m)
{
    return {m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8]};
}

bool is_invertible(const dix::Scanout::Matrix& m)
{
    const auto minor = [&](int a, int b) { return 1.0L * m[3 + a] * m[6 + b] - 1.0L * m[3 + b] * m[6 + a]; };
    return m[0] * minor(1, 2) - m[1] * minor(0, 2) + m[2] * minor(0, 1) != 0;
}

rr::GetCrtcInfoReply get_crtc_info(Client& client, const rr::GetCrtcInfo& request)
{
    const auto& crtc = client.find<Crtc>(request.crtc, Access::inspect);
    const Layout& layout = crtc.output.layout;
    const render::Box area = crtc.area();
    const render::Point corner = area == crtc.view() ? crtc.scanout.position : area.corner();
    const auto output_if = [&](bool is_listed) { return std::vector<x::Id>(is_listed ? 1 : 0, crtc.output.id()); };
    return {rr::SetConfig::success,
            layout.last_set.timestamp(),
            corner.x,
            corner.y,
            area.width(),
            area.height(),
            dix::id_of(crtc.mode),
            crtc.scanout.rotation,
            layout.abilities().rotations,
            output_if(crtc.is_available() && crtc.mode),
            output_if(crtc.is_available())};
}

void check_placement(const Crtc& crtc, const Mode& mode, const rr::SetCrtcConfig& request)
{
    const Layout& layout = crtc.output.layout;
    const render::Box screen = layout.screen().root().bounds();
    // A monitor that has gone takes its modes with it, but the CRTC can go on with the one that it has.
    if (!crtc.output.has(mode) && crtc.mode != &mode)
        throw x::BadMatch{};
    const render::Box area =
        area_of({mode.video, {request.x, request.y}, request.rotation, crtc.pending_transform.matrix});
    // `xrandr --fb` shrinks the screen under a monitor, and a transform may reach outside it.
    const render::Point last =
        layout.abilities().transforms ? render::Point{request.x, request.y} : render::Point{area.x2 - 1, area.y2 - 1};
    if (last.x >= screen.x2 || last.y >= screen.y2)
        throw x::BadValue{last.x >= screen.x2 ? request.x : request.y};
    if (area.empty())
        throw x::BadMatch{};
}

/// Returns whether the display has taken the change.
bool begin_crtc_config(Client& client, Crtc& crtc, const rr::SetCrtcConfig& request)
{
    Layout& layout = crtc.output.layout;
    if (crtc.output.connector.lease != 0)
        throw x::BadAccess{crtc.id()};
    auto* mode = client.find_unless_none<Mode>(request.mode, Access::use);
    for (const x::Id output : request.outputs)
        if (&client.find<Output>(output, Access::manage) != &crtc.output)
            throw x::BadMatch{};
    if (request.outputs.size() != (mode ? 1 : 0))
        throw x::BadMatch{};
    check_rotation(layout, request.rotation);
    if (mode)
        check_placement(crtc, *mode, request);

    await_display(client, layout);
    // X.Org checks neither timestamp, and programs set several things in a row with those that they read first.
    return (!mode || (request.x >= 0 && request.y >= 0)) &&
           layout.configure_and_announce(crtc, mode, {request.x, request.y}, request.rotation,
                                         dix::Time::from_client(request.timestamp));
}

rr::SetCrtcConfigReply set_crtc_config(Client& client, const rr::SetCrtcConfig& request)
{
    auto& crtc = client.find<Crtc>(request.crtc, Access::manage);
    const Layout& layout = crtc.output.layout;
    if (!has_begun(client) && !begin_crtc_config(client, crtc, request))
        return {rr::SetConfig::failed, layout.last_set.timestamp()};
    mark_begun(client);
    await_display(client, layout);
    const bool is_done = dix::id_of(crtc.mode) == request.mode;
    return {is_done ? rr::SetConfig::success : rr::SetConfig::failed, layout.last_set.timestamp()};
}

rr::GetCrtcGammaSizeReply get_gamma_size(Client& client, const rr::GetCrtcGammaSize& request)
{
    return {static_cast<int>(client.find<Crtc>(request.crtc, Access::inspect).gamma[0].size())};
}

rr::GetCrtcGammaReply get_gamma(Client& client, const rr::GetCrtcGamma& request)
{
    const auto& [red, green, blue] = client.find<Crtc>(request.crtc, Access::inspect).gamma;
    return {static_cast<int>(red.size()), red, green, blue};
}

void set_gamma(Client& client, const rr::SetCrtcGamma& request)
{
    auto& crtc = client.find<Crtc>(request.crtc, Access::manage);
    if (request.size != std::ssize(crtc.gamma[0]))
        throw x::BadMatch{};
    crtc.set_gamma({request.red.to_vector(), request.green.to_vector(), request.blue.to_vector()});
}

void set_transform(Client& client, const rr::SetCrtcTransform& request)
{
    auto& crtc = client.find<Crtc>(request.crtc, Access::manage);
    const x::render::Transform& m = request.transform;
    const dix::Scanout::Matrix matrix{m.matrix11, m.matrix12, m.matrix13, m.matrix21, m.matrix22,
                                      m.matrix23, m.matrix31, m.matrix32, m.matrix33};
    if (!crtc.output.layout.abilities().transforms && matrix != dix::Scanout::identity)
        throw x::BadValue{0};
    if (!is_invertible(matrix) || request.filter_params.size() > 0xffff)
        throw x::BadMatch{};
    const std::string_view name = request.filter_name;
    const auto parameters = request.filter_params.to_vector();
    const auto filter = xrender::find_filter(name.empty() ? "bilinear" : name, parameters);
    crtc.pending_transform = {matrix, std::string{name}, parameters,
                              matrix != dix::Scanout::identity && filter.kind != xrender::FilterKind::nearest};
}

rr::GetCrtcTransformReply get_transform(Client& client, const rr::GetCrtcTransform& request)
{
    const auto& crtc = client.find<Crtc>(request.crtc, Access::inspect);
    const Transform& pending = crtc.pending_transform;
    return {wire_matrix(pending.matrix),
            crtc.output.layout.abilities().transforms,
            wire_matrix(crtc.transform.matrix),
            pending.filter,
            pending.parameters,
            crtc.transform.filter,
            crtc.transform.parameters};
}

} // namespace

void check_rotation(const Layout& layout, std::uint32_t rotation)
{
    if (!std::has_single_bit(rotation & (rr::rotation::reflect_x - 1)))
        throw x::BadValue{rotation};
    if (rotation & ~layout.abilities().rotations)
        throw x::BadMatch{};
}

void add_crtc_requests(dix::RequestTable& table)
{
    table.on(get_crtc_info);
    table.on(set_crtc_config);
    table.on(get_gamma_size);
    table.on(get_gamma);
    table.on(set_gamma);
    table.on(set_transform);
    table.on(get_transform);
}

} // namespace extensions::randr
