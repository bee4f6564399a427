#include "dix/dispatch/setup_reply.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <set>

namespace dix {
namespace {

x::Depth describe_depth(const Screen& screen, int depth)
{
    x::Depth description{.depth = depth};
    for (const Visual& visual : screen.visuals())
        if (visual.depth == depth)
            description.visuals.push_back({visual.id, visual.kind, visual.bits_per_rgb, visual.colormap_entries(),
                                           visual.masks[0], visual.masks[1], visual.masks[2]});
    return description;
}

x::Screen describe(const Screen& screen)
{
    const Window& root = screen.root();
    x::Screen description{
        .root = root.id(),
        .default_colormap = screen.default_colormap().id(),
        .white_pixel = screen.white_pixel(),
        .black_pixel = screen.black_pixel(),
        .current_input_masks = root.selections.all(),
        .width_in_pixels = root.size().width,
        .height_in_pixels = root.size().height,
        .width_in_millimeters = screen.millimetres().width,
        .height_in_millimeters = screen.millimetres().height,
        .min_installed_maps = 1,
        .max_installed_maps = 1,
        .root_visual = root.visual().id,
        .backing_stores = screen.keeps_backing_store() ? x::BackingStore::when_mapped : x::BackingStore::not_useful,
        .save_unders = false,
        .root_depth = root.depth(),
    };
    for (const int depth : screen.depths())
        description.allowed_depths.push_back(describe_depth(screen, depth));
    return description;
}

} // namespace

x::Setup setup_reply_for(const Server& server, const Owner& owner)
{
    x::Setup setup{
        .status = 1,
        .protocol_major_version = protocol_major_version,
        .release_number = XEBEC_RELEASE_NUMBER,
        .resource_id_base = owner.base,
        .resource_id_mask = owner.mask,
        .motion_buffer_size = motion_history_size,
        .maximum_request_length = RequestStream::longest_request,
        .image_byte_order = x::ImageOrder::lsb_first,
        .bitmap_format_bit_order = x::ImageOrder::lsb_first,
        .bitmap_format_scanline_unit = scanline_pad,
        .bitmap_format_scanline_pad = scanline_pad,
        .min_keycode = min_keycode,
        .max_keycode = max_keycode,
        .vendor = "Xebec",
    };
    std::set<int> depths;
    for (const auto& screen : server.screens) {
        setup.roots.push_back(describe(*screen));
        depths.insert(screen->depths().begin(), screen->depths().end());
    }
    for (const int depth : depths)
        setup.pixmap_formats.push_back({depth, render::bits_per_pixel(depth), scanline_pad});
    return setup;
}

} // namespace dix
