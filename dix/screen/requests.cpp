#include "dix/requests.hpp"

#include "dix/server.hpp"
#include "dix/window/window.hpp"

namespace dix {
namespace {

std::chrono::seconds seconds_or_default(int value, std::chrono::seconds fallback)
{
    if (value < -1)
        throw x::BadValue{value};
    return value == -1 ? fallback : std::chrono::seconds{value};
}

void set_screen_saver(Client& client, const x::SetScreenSaver& request)
{
    const SaverSettings& defaults = client.server().settings.saver;
    client.server().saver.configure({
        .timeout = seconds_or_default(request.timeout, defaults.timeout),
        .interval = seconds_or_default(request.interval, defaults.interval),
        .prefer_blanking = request.prefer_blanking == x::Blanking::default_
                               ? defaults.prefer_blanking
                               : request.prefer_blanking == x::Blanking::preferred,
        .allow_exposures = request.allow_exposures == x::Exposures::default_
                               ? defaults.allow_exposures
                               : request.allow_exposures == x::Exposures::allowed,
    });
}

x::GetScreenSaverReply get_screen_saver(Client& client, const x::GetScreenSaver&)
{
    const SaverSettings& settings = client.server().saver.settings();
    return {
        .timeout = static_cast<int>(settings.timeout.count()),
        .interval = static_cast<int>(settings.interval.count()),
        .prefer_blanking = settings.prefer_blanking ? x::Blanking::preferred : x::Blanking::not_preferred,
        .allow_exposures = settings.allow_exposures ? x::Exposures::allowed : x::Exposures::not_allowed,
    };
}

void force_screen_saver(Client& client, const x::ForceScreenSaver& request)
{
    if (request.mode == x::ScreenSaver::active)
        client.server().saver.activate(ScreenSaver::Cause::request);
    else
        client.server().saver.reset(ScreenSaver::Cause::request);
}

x::QueryBestSizeReply query_best_size(Client& client, const x::QueryBestSize& request)
{
    const auto& drawable = client.find<Drawable>(request.drawable, Access::inspect);
    if (request.class_ == x::QueryShapeOf::largest_cursor) {
        const render::Size screen = drawable.screen().root().size();
        return {std::min(request.width, screen.width), std::min(request.height, screen.height)};
    }
    drawable.require_pixels();
    // Narrow patterns repeat evenly within a word if their width is a power of two.
    const bool narrow = request.width > 0 && request.width < 32;
    return {narrow ? static_cast<int>(std::bit_ceil<unsigned>(request.width)) : request.width, request.height};
}

} // namespace

void add_screen_requests(RequestTable& table)
{
    table.on(set_screen_saver);
    table.on(get_screen_saver);
    table.on(force_screen_saver);
    table.on(query_best_size);
}

} // namespace dix
