#pragma once

#include "tests/support/client.hpp"

#include <xcb/render.h>

namespace test {

/// A direct format of RENDER, whose ID each server chooses for itself.
struct PictFormat {
    int depth = 0;
    int alpha_mask = 0;
    int red_mask = 0;
    int red_shift = 0;

    xcb_render_pictformat_t id_for(const Client& client) const { return description_for(client).id; }

    /// All zero if the server has no such format.
    xcb_render_pictforminfo_t description_for(const Client& client) const
    {
        const auto reply = REPLY(client, render_query_pict_formats);
        for (auto format = xcb_render_query_pict_formats_formats_iterator(reply.get()); format.rem;
             xcb_render_pictforminfo_next(&format)) {
            const xcb_render_directformat_t& direct = format.data->direct;
            if (format.data->type == XCB_RENDER_PICT_TYPE_DIRECT && format.data->depth == depth &&
                direct.alpha_mask == alpha_mask && direct.red_mask == red_mask && direct.red_shift == red_shift)
                return *format.data;
        }
        return {};
    }
};

constexpr PictFormat no_format{};
constexpr PictFormat a1{1, 1};
constexpr PictFormat a4{4, 0xf};
constexpr PictFormat a8{8, 0xff};
constexpr PictFormat rgb24{24, 0, 0xff, 16};
constexpr PictFormat argb32{32, 0xff, 0xff, 16};

constexpr int fixed(double value)
{
    return static_cast<int>(value * 65536);
}

} // namespace test
