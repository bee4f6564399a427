#include "dix/server.hpp"
#include "src/extensions/render/format.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using dix::Client;
using render::Layout;

/// Each has its depth first. A visual gets the first that suits it.
constexpr std::pair<int, Layout> direct_formats[] = {
    {1, Layout::a1},           {8, Layout::a8},           {4, Layout::x4a4},         {32, Layout::a8r8g8b8},
    {32, Layout::x8r8g8b8},    {32, Layout::b8g8r8a8},    {32, Layout::b8g8r8x8},    {32, Layout::a8b8g8r8},
    {32, Layout::x8b8g8r8},    {24, Layout::x8r8g8b8},    {24, Layout::x8b8g8r8},    {16, Layout::r5g6b5},
    {16, Layout::b5g6r5},      {16, Layout::x1r5g5b5},    {16, Layout::x1b5g5r5},    {16, Layout::a1r5g5b5},
    {16, Layout::a1b5g5r5},    {16, Layout::x4r4g4b4},    {16, Layout::x4b4g4r4},    {16, Layout::a4r4g4b4},
    {16, Layout::a4b4g4r4},    {15, Layout::x1r5g5b5},    {15, Layout::x1b5g5r5},    {32, Layout::a2r10g10b10},
    {32, Layout::x2r10g10b10}, {32, Layout::a2b10g10r10}, {32, Layout::x2b10g10r10}, {30, Layout::x2r10g10b10},
    {30, Layout::x2b10g10r10}, {30, Layout::a2r10g10b10}, {30, Layout::a2b10g10r10}, {30, Layout::x8r8g8b8},
    {30, Layout::x8b8g8r8},    {15, Layout::x4r4g4b4},    {15, Layout::x4b4g4r4},
};

/// Every format of the server.
class Formats {
public:
    void create(dix::Server& server)
    {
        for (const auto& [depth, layout] : direct_formats) {
            if (std::ranges::none_of(server.screens, [&](const auto& screen) { return screen->supports_depth(depth); }))
                continue;
            const Format& format = add(server.resources, depth, layout);
            if (layout == Layout::a8r8g8b8)
                fallback_ = format.id();
        }
        for (const auto& screen : server.screens)
            for (const dix::Visual& visual : screen->visuals())
                if (!format_of(visual))
                    add_for_8_bits(*screen, visual);
    }

    xr::QueryPictFormatsReply query(Client& client, const xr::QueryPictFormats&)
    {
        xr::QueryPictFormatsReply reply;
        for (const Format* format : all_)
            reply.formats.push_back({format->id(), format->colormap() ? xr::PictType::indexed : xr::PictType::direct,
                                     format->depth(), format->channels(), id_of(format->colormap())});
        for (const auto& screen : client.server().screens) {
            reply.screens.push_back(describe(*screen));
            reply.subpixels.push_back(static_cast<std::uint32_t>(xr::SubPixel::unknown));
            reply.num_depths += screen->depths().size();
            reply.num_visuals += screen->visuals().size();
        }
        return reply;
    }

private:
    const Format& add(dix::ResourceTable& resources, auto&... arguments)
    {
        return *all_.emplace_back(&resources.create<Format>(resources.next_server_id(), arguments...));
    }

    void add_for_8_bits(dix::Screen& screen, const dix::Visual& visual)
    {
        constexpr Layout decomposed = Layout::b2g3r3;
        dix::ResourceTable& resources = screen.server().resources;
        if (visual.is_decomposed())
            add(resources, visual.depth, decomposed);
        else if (&screen.default_colormap().visual() == &visual)
            add(resources, screen.default_colormap());
        else
            add(resources, resources.create<dix::Colormap>(resources.next_server_id(), screen, visual));
    }

    const Format* format_of(const dix::Visual& visual) const
    {
        const auto found = std::ranges::find_if(all_, [&](const Format* format) {
            return (format->colormap() == nullptr) == visual.is_decomposed() && format->suits(visual);
        });
        return found == all_.end() ? nullptr : *found;
    }

    xr::Pictscreen describe(const dix::Screen& screen) const
    {
        xr::Pictscreen description{fallback_};
        for (const int depth : screen.depths()) {
            auto& visuals = description.depths.emplace_back(xr::Pictdepth{depth}).visuals;
            for (const dix::Visual& visual : screen.visuals())
                if (visual.depth == depth)
                    visuals.push_back({visual.id, id_of(format_of(visual))});
        }
        return description;
    }

    std::vector<const Format*> all_;
    x::Id fallback_ = x::none;
};

xr::QueryPictIndexValuesReply query_index_values(Client& client, const xr::QueryPictIndexValues& request)
{
    auto& format = client.find<Format>(request.format, dix::Access::inspect);
    if (!format.colormap())
        throw x::BadMatch{};
    xr::QueryPictIndexValuesReply reply;
    for (const render::Pixel pixel : format.palette().pixels()) {
        const auto [red, green, blue] = format.colormap()->color_of(pixel);
        reply.values.push_back({pixel, red, green, blue, 0xffff});
    }
    return reply;
}

} // namespace

void add_format_requests(dix::Server& server)
{
    auto& formats = server.resources.server_owner().attachments.get<Formats>();
    formats.create(server);
    server.requests.on(formats, &Formats::query);
    server.requests.on(query_index_values);
}

} // namespace extensions::xrender
