#include "os/output_file.hpp"
#include "src/xebecctl/commands.hpp"

#include <bit>
#include <cstring>
#include <numeric>

#include <fmt/core.h>
#include <png.h>

namespace xebecctl {
namespace {

render::Box box_on_screen(const Display& display, xcb_window_t window)
{
    const std::string missing = fmt::format("there is no window {:#x} on this screen", window);
    const auto attributes =
        display.reply(xcb_get_window_attributes_reply, xcb_get_window_attributes(display, window), missing);
    const auto geometry = display.reply(xcb_get_geometry_reply, xcb_get_geometry(display, window), missing);
    const auto corner = display.reply(xcb_translate_coordinates_reply,
                                      xcb_translate_coordinates(display, window, display.root(), 0, 0), missing);
    if (!corner->same_screen)
        throw std::runtime_error{missing};
    const render::Box box =
        render::Box::at({corner->dst_x, corner->dst_y}, {geometry->width, geometry->height}) & display.bounds();
    if (attributes->map_state != XCB_MAP_STATE_VIEWABLE || box.empty())
        throw std::runtime_error{fmt::format("the window {:#x} is not visible", window)};
    return box;
}

/// Turns the pixels of the root window into colours.
class ColorTable {
public:
    explicit ColorTable(const Display& display)
    {
        const xcb_screen_t& screen = display.screen();
        for (auto depth = xcb_screen_allowed_depths_iterator(&screen); depth.rem > 0; xcb_depth_next(&depth))
            for (const auto& visual : std::span{xcb_depth_visuals(depth.data), depth.data->visuals_len})
                if (visual.visual_id == screen.root_visual)
                    masks_ = {visual.red_mask, visual.green_mask, visual.blue_mask};
        if (screen.root_depth > 8)
            return;
        const auto installed =
            display.reply(xcb_list_installed_colormaps_reply, xcb_list_installed_colormaps(display, screen.root),
                          "cannot read the colours");
        const xcb_colormap_t colormap =
            installed->cmaps_len > 0 ? *xcb_list_installed_colormaps_cmaps(installed.get()) : screen.default_colormap;
        std::vector<std::uint32_t> pixels(1 << screen.root_depth);
        std::iota(pixels.begin(), pixels.end(), 0);
        const auto colors =
            display.reply(xcb_query_colors_reply, xcb_query_colors(display, colormap, pixels.size(), pixels.data()),
                          "cannot read the colours");
        std::copy_n(xcb_query_colors_colors(colors.get()), colors->colors_len, std::back_inserter(palette_));
    }

    void append(std::uint32_t pixel, std::vector<std::uint8_t>& triples) const
    {
        if (!palette_.empty()) {
            const xcb_rgb_t& color = palette_[pixel % palette_.size()];
            for (const int component : {color.red, color.green, color.blue})
                triples.push_back(component >> 8);
            return;
        }
        for (const std::uint32_t mask : masks_) {
            const std::uint32_t most = mask >> std::countr_zero(mask);
            triples.push_back((((pixel & mask) >> std::countr_zero(mask)) * 255 + most / 2) / most);
        }
    }

private:
    std::array<std::uint32_t, 3> masks_{};
    std::vector<xcb_rgb_t> palette_;
};

std::vector<std::uint8_t> read_colors(const Display& display, const render::Box& box)
{
    const auto image = display.reply(xcb_get_image_reply,
                                     xcb_get_image(display, XCB_IMAGE_FORMAT_Z_PIXMAP, display.root(), box.x1, box.y1,
                                                   box.width(), box.height(), ~0U),
                                     "cannot read the screen");
    const ColorTable colors{display};
    const int pixel_size = image->depth > 16 ? 4 : image->depth > 8 ? 2 : 1;
    const bool is_big_endian = xcb_get_setup(display)->image_byte_order == XCB_IMAGE_ORDER_MSB_FIRST;
    const std::size_t stride = std::size_t{image->length} * 4 / box.height();
    if (std::cmp_less(stride, box.width() * pixel_size))
        throw std::runtime_error{"the screen's pixels have an unknown layout"};
    std::vector<std::uint8_t> triples;
    triples.reserve(3 * box.area());
    for (int y = 0; y < box.height(); ++y) {
        const std::uint8_t* bytes = xcb_get_image_data(image.get()) + y * stride;
        for (int x = 0; x < box.width(); ++x, bytes += pixel_size) {
            std::uint32_t pixel = 0;
            for (int index = 0; index < pixel_size; ++index)
                pixel = pixel << 8 | bytes[is_big_endian ? index : pixel_size - 1 - index];
            colors.append(pixel, triples);
        }
    }
    return triples;
}

} // namespace

void save_screenshot(const Display& display, std::optional<xcb_window_t> window, const std::string& file)
{
    const render::Box box = window ? box_on_screen(display, *window) : display.bounds();
    const std::vector<std::uint8_t> triples = read_colors(display, box);
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(box.width()),
                    .height = static_cast<png_uint_32>(box.height()),
                    .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string png(size, '\0');
    if (!png_image_write_to_memory(&image, png.data(), &size, 0, triples.data(), 0, nullptr))
        throw std::runtime_error{image.message};
    png.resize(size);
    if (!os::open_output_file("cannot write", file == "-" ? "/dev/stdout" : file, 0666).write_all(png))
        os::throw_errno("cannot write " + file);
}

} // namespace xebecctl
