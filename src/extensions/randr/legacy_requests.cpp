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
        .size_id = legacy_size_index(layout),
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
bool show_only(Layout& layout, Crtc& crtc, Mode& mode, std::uint32_t rotation)
{
    const render::Size size = area_of({mode.video, {}, rotation}).size();
    if (!layout.allows_size(size))
        return false;
    auto settings =
        std::tie(crtc.mode, crtc.scanout, crtc.transform, crtc.pending_transform, crtc.panning, layout.last_set);
    auto former = std::apply([](const auto&... each) { return std::tuple{each...}; }, settings);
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
    for (Crtc* each : layout.crtcs) {
        if (each == &crtc || (each->mode && layout.configure(*each, nullptr, {}, dix::Scanout::upright))) {
            notify_crtc(*each);
            notify_output(each->output);
        }
    }
    notify_screen(layout);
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
    if (dix::Time::from_client(request.timestamp) < layout.last_set)
        return rr::SetConfig::invalid_time;
    return show_only(layout, crtc, **mode, request.rotation) ? rr::SetConfig::success : rr::SetConfig::failed;
}

rr::SetScreenConfigReply set_screen_config(Client& client, const rr::SetScreenConfig& request)
{
    Layout& layout = Layout::of(client, request.window);
    const rr::SetConfig status = set_legacy_config(layout, request);
    return {status, layout.last_set.timestamp(), layout.last_offer.timestamp(), layout.screen().root().id()};
}

} // namespace

int legacy_size_index(const Layout& layout)
{
    const Crtc* crtc = layout.main_crtc();
    const auto sizes = legacy_sizes(layout);
    return crtc && crtc->mode ? static_cast<int>(std::ranges::find(sizes, crtc->mode->video.size) - sizes.begin()) : 0;
}

void add_legacy_requests(dix::RequestTable& table)
{
    table.on(get_screen_info);
    table.on(set_screen_config);
}

} // namespace extensions::randr
