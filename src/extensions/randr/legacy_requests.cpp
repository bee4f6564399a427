#include "dix/window/tree_claims.hpp"
#include "src/extensions/randr/requests.hpp"

#include <cmath>

/// Version 1.1's view of the screen, as one monitor.
namespace extensions::randr {
namespace {

int refresh_rate(const dix::VideoMode& mode)
{
    const double dots = 1.0 * mode.horizontal.total * mode.vertical.total;
    return dots == 0 ? 0 : static_cast<int>(std::min(std::round(mode.dot_clock / dots), 65535.0));
}

/// Those of the modes of the main CRTC's output.
std::vector<render::Size> legacy_sizes(const Layout& layout)
{
    std::vector<render::Size> sizes;
    if (const Crtc* crtc = layout.main_crtc())
        for (const Mode* mode : crtc->output.modes)
            if (std::ranges::count(sizes, mode->video.size) == 0)
                sizes.push_back(mode->video.size);
    return sizes;
}

rr::GetScreenInfoReply get_screen_info(Client& client, const rr::GetScreenInfo& request)
{
    const Layout& layout = Layout::of(client, request.window);
    const Crtc* crtc = layout.main_crtc();
    rr::GetScreenInfoReply reply{
        .rotations = layout.abilities().rotations,
        .root = layout.screen().root().id(),
        .timestamp = layout.last_set.timestamp(),
        .config_timestamp = layout.last_offer.timestamp(),
        .size_id =
            crtc && crtc->mode && crtc->output.has(*crtc->mode) ? legacy_size_index(layout, crtc->mode->video.size) : 0,
        .rotation = crtc ? crtc->scanout.rotation : dix::Scanout::upright,
        .rate = crtc && crtc->mode ? refresh_rate(crtc->mode->video) : 0,
    };
    for (const render::Size size : legacy_sizes(layout)) {
        const render::Size millimetres = layout.screen().millimetres_for(size);
        reply.sizes.push_back({size.width, size.height, millimetres.width, millimetres.height});
        auto& rates = reply.rates.emplace_back().rates;
        for (const Mode* mode : crtc->output.modes)
            if (mode->video.size == size && std::ranges::count(rates, refresh_rate(mode->video)) == 0)
                rates.push_back(refresh_rate(mode->video));
        ++reply.n_sizes;
        reply.n_info += 1 + static_cast<int>(rates.size());
    }
    return reply;
}

/// Makes the screen one monitor that shows a mode.
bool show_only(Layout& layout, Crtc& crtc, Mode& mode, std::uint32_t rotation, dix::Time time)
{
    const render::Size size = area_of({mode.video, {}, rotation}).size();
    if (!layout.allows_size(size))
        return false;
    auto settings = std::tie(crtc.mode, crtc.scanout, crtc.transform, crtc.pending_transform, crtc.panning);
    auto former = std::apply([](const auto&... each) { return std::tuple{each...}; }, settings);
    const auto before = std::pair{crtc.scanout, layout.screen().root().size()};
    crtc.pending_transform = {};
    if (!layout.configure(crtc, &mode, {}, rotation)) {
        settings = std::move(former);
        return false;
    }
    try {
        layout.screen().resize(size, layout.screen().millimetres_for(size));
    } catch (const std::bad_alloc&) {
        settings = std::move(former);
        layout.screen().display().show(crtc.index, crtc.scanout);
        throw;
    }
    layout.mark_set(time);
    Changes changes;
    for (Crtc* each : layout.crtcs) {
        if (each == &crtc ? before != std::pair{crtc.scanout, size}
                          : each->mode && layout.configure(*each, nullptr, {}, dix::Scanout::upright)) {
            changes.crtcs.push_back(each);
            changes.outputs.push_back(&each->output);
        }
    }
    if (!changes.crtcs.empty())
        announce(layout, changes);
    return true;
}

rr::SetConfig set_legacy_config(Layout& layout, const rr::SetScreenConfig& request)
{
    if (request.config_timestamp != layout.last_offer.timestamp())
        return rr::SetConfig::invalid_config_time;
    const auto sizes = legacy_sizes(layout);
    if (request.size_id >= std::ssize(sizes))
        throw x::BadValue{request.size_id};
    check_rotation(layout, request.rotation);
    Crtc& crtc = *layout.main_crtc();
    const auto mode = std::ranges::find_if(crtc.output.modes, [&](const Mode* each) {
        return each->video.size == sizes[request.size_id] &&
               (request.rate == 0 || request.rate == refresh_rate(each->video));
    });
    if (mode == crtc.output.modes.end())
        throw x::BadValue{request.rate};
    const dix::Time time = dix::Time::from_client(request.timestamp);
    if (time < layout.last_set)
        return rr::SetConfig::invalid_time;
    return show_only(layout, crtc, **mode, request.rotation, time) ? rr::SetConfig::success : rr::SetConfig::failed;
}

rr::SetScreenConfigReply set_screen_config(Client& client, const rr::SetScreenConfig& request)
{
    Layout& layout = Layout::of(client.find<dix::Drawable>(request.window, Access::inspect).screen());
    await_display(client, layout);
    client.await([&](dix::Claims& claims) { claim_children(claims, layout.screen().root()); });
    const rr::SetConfig status = set_legacy_config(layout, request);
    return {status, layout.last_set.timestamp(), layout.last_offer.timestamp(), layout.screen().root().id()};
}

/// Serves SetScreenConfig in the layout of either version, which its length tells apart.
void set_screen_config_of_any_version(Client& client, wire::Reader& in)
{
    constexpr std::size_t old_length = 16;
    if (in.remaining() != old_length)
        return client.reply(set_screen_config(client, rr::SetScreenConfig::decode(in)));
    const auto old = rr::OldSetScreenConfig::decode(in);
    client.reply(
        set_screen_config(client, {old.window, old.timestamp, old.config_timestamp, old.size_id, old.rotation}));
}

} // namespace

int legacy_size_index(const Layout& layout, render::Size size)
{
    const auto sizes = legacy_sizes(layout);
    const auto found = std::ranges::find(sizes, size);
    return found == sizes.end() ? 0xffff : static_cast<int>(found - sizes.begin());
}

void add_legacy_requests(dix::RequestTable& table)
{
    table.on(get_screen_info);
    table.set(rr::SetScreenConfig::major_opcode, rr::SetScreenConfig::minor_opcode, set_screen_config_of_any_version);
}

} // namespace extensions::randr
