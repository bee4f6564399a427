#include "src/extensions/randr/requests.hpp"

#include <cmath>

/// The screen as a whole: its size, its resources, and version 1.1's view of it as one monitor.
namespace extensions::randr {
namespace {

int refresh_rate(const dix::VideoMode& mode)
{
    const double dots = 1.0 * mode.horizontal.total * mode.vertical.total;
    return dots == 0 ? 0 : static_cast<int>(std::min(std::round(mode.dot_clock / dots), 65535.0));
}

bool is_allowed_size(const Layout& layout, render::Size size)
{
    const auto abilities = layout.abilities();
    return size.width >= abilities.smallest.width && size.width <= abilities.largest.width &&
           size.height >= abilities.smallest.height && size.height <= abilities.largest.height;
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
    if (!is_allowed_size(layout, size))
        return false;
    crtc.pending_transform = {};
    if (!layout.configure(crtc, &mode, {}, rotation))
        return false;
    layout.screen().resize(size, layout.screen().millimetres_for(size));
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

rr::GetScreenSizeRangeReply get_screen_size_range(Client& client, const rr::GetScreenSizeRange& request)
{
    const auto abilities = Layout::of(client, request.window).abilities();
    return {abilities.smallest.width, abilities.smallest.height, abilities.largest.width, abilities.largest.height};
}

void set_screen_size(Client& client, const rr::SetScreenSize& request)
{
    Layout& layout = Layout::of(client, request.window);
    const render::Size size{request.width, request.height};
    if (!is_allowed_size(layout, size))
        throw x::BadValue{is_allowed_size(layout, {size.width, layout.abilities().largest.height}) ? size.height
                                                                                                   : size.width};
    for (const std::uint32_t length : {request.mm_width, request.mm_height})
        if (length == 0 || length > 0xffff)
            throw x::BadValue{length};
    for (const Crtc* crtc : layout.crtcs)
        if (crtc->unpanned_view().x2 > size.width || crtc->unpanned_view().y2 > size.height)
            throw x::BadMatch{};

    layout.screen().resize(size, {static_cast<int>(request.mm_width), static_cast<int>(request.mm_height)});
    for (Crtc* crtc : layout.crtcs) {
        if (crtc->area().x2 > size.width || crtc->area().y2 > size.height) {
            move_view(*crtc, crtc->unpanned_view().corner());
            crtc->panning = {};
        }
    }
    layout.last_set = dix::Time::now();
    notify_screen(layout);
}

template <class Reply, class Request>
Reply get_screen_resources(Client& client, const Request& request)
{
    const Layout& layout = Layout::of(client, request.window);
    if constexpr (std::is_same_v<Request, rr::GetScreenResources>)
        layout.screen().display().probe();
    Reply reply{layout.last_set.timestamp(), layout.last_offer.timestamp(), ids_of(layout.crtcs), output_ids(layout)};
    // Clients that know of no primary output take the first CRTC for it.
    if (layout.primary)
        std::ranges::stable_partition(reply.crtcs, [&](x::Id id) { return id == layout.primary->crtc->id(); });
    for (const Mode* mode : layout.modes) {
        const auto& [name, size, dot_clock, horizontal, vertical, skew, flags] = mode->video;
        reply.modes.push_back({mode->id(), size.width, size.height, dot_clock, horizontal.sync_start,
                               horizontal.sync_end, horizontal.total, skew, vertical.sync_start, vertical.sync_end,
                               vertical.total, static_cast<int>(name.size()), flags});
        reply.names.insert(reply.names.end(), name.begin(), name.end());
    }
    return reply;
}

} // namespace

std::vector<render::Size> legacy_sizes(const Layout& layout)
{
    std::vector<render::Size> sizes;
    if (const Crtc* crtc = layout.main_crtc())
        for (const Mode* mode : crtc->output.modes)
            if (std::ranges::count(sizes, mode->video.size) == 0)
                sizes.push_back(mode->video.size);
    return sizes;
}

int legacy_size_index(const Layout& layout)
{
    const Crtc* crtc = layout.main_crtc();
    const auto sizes = legacy_sizes(layout);
    return crtc && crtc->mode ? static_cast<int>(std::ranges::find(sizes, crtc->mode->video.size) - sizes.begin()) : 0;
}

void add_screen_requests(dix::RequestTable& table)
{
    table.on(get_screen_info);
    table.on(set_screen_config);
    table.on(get_screen_size_range);
    table.on(set_screen_size);
    table.on(get_screen_resources<rr::GetScreenResourcesReply, rr::GetScreenResources>);
    table.on(get_screen_resources<rr::GetScreenResourcesCurrentReply, rr::GetScreenResourcesCurrent>);
}

} // namespace extensions::randr
