#include "src/xebecctl/commands.hpp"

#include <fmt/core.h>
#include <xcb/randr.h>

namespace xebecctl {
namespace {

using Resources = xcb_randr_get_screen_resources_current_reply_t;
using CrtcInfo = Owned<xcb_randr_get_crtc_info_reply_t>;

constexpr const char* unreadable = "cannot read the monitors' layout";

Owned<xcb_randr_get_output_info_reply_t> describe(const Display& display, xcb_randr_output_t output)
{
    return display.reply(xcb_randr_get_output_info_reply, xcb_randr_get_output_info(display, output, XCB_CURRENT_TIME),
                         unreadable);
}

/// Returns the primary output, or else the first that is connected.
xcb_randr_output_t main_output(const Display& display, const Resources& resources)
{
    std::vector outputs{display
                            .reply(xcb_randr_get_output_primary_reply,
                                   xcb_randr_get_output_primary(display, display.root()), unreadable)
                            ->output};
    std::copy_n(xcb_randr_get_screen_resources_current_outputs(&resources), resources.num_outputs,
                std::back_inserter(outputs));
    for (const xcb_randr_output_t output : outputs)
        if (output != XCB_NONE && describe(display, output)->connection == XCB_RANDR_CONNECTION_CONNECTED)
            return output;
    throw std::runtime_error{"the screen has no monitor"};
}

/// A monitor that has an EDID is real, and could not show a mode that was made up.
bool has_edid(const Display& display, xcb_randr_output_t output)
{
    constexpr std::string_view name = "EDID";
    const xcb_atom_t edid =
        display.reply(xcb_intern_atom_reply, xcb_intern_atom(display, true, name.size(), name.data()), unreadable)
            ->atom;
    const auto properties = display.reply(xcb_randr_list_output_properties_reply,
                                          xcb_randr_list_output_properties(display, output), unreadable);
    return std::ranges::count(
               std::span{xcb_randr_list_output_properties_atoms(properties.get()), properties->num_atoms}, edid) > 0;
}

/// Returns a mode of the output that has the size. A virtual monitor gets one if it has none.
xcb_randr_mode_t find_mode(const Display& display, const Resources& resources, xcb_randr_output_t output,
                           render::Size size)
{
    const auto info = describe(display, output);
    const std::span own{xcb_randr_get_output_info_modes(info.get()), info->num_modes};
    const std::string name = fmt::format("{}x{}", size.width, size.height);
    xcb_randr_mode_t found = XCB_NONE;
    for (const auto& mode : std::span{xcb_randr_get_screen_resources_current_modes(&resources), resources.num_modes}) {
        if (render::Size{mode.width, mode.height} != size)
            continue;
        if (std::ranges::count(own, mode.id) > 0)
            return mode.id;
        found = mode.id;
    }
    if (has_edid(display, output))
        throw std::runtime_error{fmt::format("the monitor has no mode of {}", name)};
    if (found == XCB_NONE) {
        constexpr std::uint64_t frame_rate = 60;
        const auto width = static_cast<std::uint16_t>(size.width);
        const auto height = static_cast<std::uint16_t>(size.height);
        const auto clock = static_cast<std::uint32_t>(std::min<std::uint64_t>(frame_rate * width * height, UINT32_MAX));
        const xcb_randr_mode_info_t timing{0,      width,  height, clock,
                                           width,  width,  width,  0,
                                           height, height, height, static_cast<std::uint16_t>(name.size())};
        found = display
                    .reply(xcb_randr_create_mode_reply,
                           xcb_randr_create_mode(display, display.root(), timing, name.size(), name.data()),
                           "the server refuses a mode of " + name)
                    ->mode;
    }
    display.check(xcb_randr_add_output_mode_checked(display, output, found), "the monitor refuses a mode of " + name);
    return found;
}

void configure(const Display& display, xcb_randr_crtc_t crtc, const xcb_randr_get_crtc_info_reply_t& setting,
               std::span<const xcb_randr_output_t> outputs)
{
    constexpr const char* refused = "the monitor refuses that mode";
    const auto cookie =
        xcb_randr_set_crtc_config(display, crtc, XCB_CURRENT_TIME, XCB_CURRENT_TIME, setting.x, setting.y, setting.mode,
                                  setting.rotation, outputs.size(), outputs.data());
    if (display.reply(xcb_randr_set_crtc_config_reply, cookie, refused)->status != XCB_RANDR_SET_CONFIG_SUCCESS)
        throw std::runtime_error{refused};
}

/// Keeps the screen's resolution.
void set_screen_size(const Display& display, render::Size size)
{
    const xcb_screen_t& screen = display.screen();
    const auto millimetres = [](int pixels, int old_millimetres, int old_pixels) {
        return std::max<std::int64_t>(1, (std::int64_t{pixels} * old_millimetres + old_pixels / 2) / old_pixels);
    };
    display.check(xcb_randr_set_screen_size_checked(
                      display, display.root(), size.width, size.height,
                      millimetres(size.width, screen.width_in_millimeters, screen.width_in_pixels),
                      millimetres(size.height, screen.height_in_millimeters, screen.height_in_pixels)),
                  fmt::format("the server refuses a screen of {}x{}", size.width, size.height));
}

} // namespace

void resize(const Display& display, render::Size size)
{
    display.require(xcb_randr_id);
    display.reply(xcb_randr_query_version_reply, xcb_randr_query_version(display, 1, 3), "RANDR does not work");
    // Other clients act only on the end result. The grab ends with the connection.
    xcb_grab_server(display);
    const auto resources = display.reply(xcb_randr_get_screen_resources_current_reply,
                                         xcb_randr_get_screen_resources_current(display, display.root()), unreadable);
    const xcb_randr_output_t output = main_output(display, *resources);
    const xcb_randr_mode_t mode = find_mode(display, *resources, output, size);
    const auto info = describe(display, output);
    const xcb_randr_crtc_t main =
        info->crtc != XCB_NONE || info->num_crtcs == 0 ? info->crtc : *xcb_randr_get_output_info_crtcs(info.get());

    std::map<xcb_randr_crtc_t, CrtcInfo> before;
    for (const auto crtc :
         std::span{xcb_randr_get_screen_resources_current_crtcs(resources.get()), resources->num_crtcs})
        if (auto setting = display.reply(xcb_randr_get_crtc_info_reply,
                                         xcb_randr_get_crtc_info(display, crtc, XCB_CURRENT_TIME), unreadable);
            setting->mode != XCB_NONE)
            before[crtc] = std::move(setting);
    const render::Size old_size = display.bounds().size();
    try {
        for (const auto& entry : before)
            configure(display, entry.first, {.rotation = XCB_RANDR_ROTATION_ROTATE_0}, {});
        set_screen_size(display, size);
        configure(display, main, {.mode = mode, .rotation = XCB_RANDR_ROTATION_ROTATE_0}, {&output, 1});
    } catch (const std::runtime_error&) {
        set_screen_size(display, old_size);
        for (const auto& [crtc, setting] : before)
            configure(display, crtc, *setting, {xcb_randr_get_crtc_info_outputs(setting.get()), setting->num_outputs});
        throw;
    }
}

} // namespace xebecctl
