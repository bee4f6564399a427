#include "tests/differential/transcript.hpp"
#include "tests/support/client.hpp"

#include <set>
#include <span>

#include <gmock/gmock.h>
#include <xcb/render.h>

/// What the server says about itself.
namespace test::description {
namespace {

/// The vendor and its release number are each server's own.
Words connection_setup(const Server& server)
{
    const Client client{server};
    const xcb_setup_t& s = *xcb_get_setup(client);
    Words lines{fmt::format("{}", std::tuple{s.protocol_major_version, s.protocol_minor_version, s.resource_id_mask,
                                             s.motion_buffer_size, s.maximum_request_length, s.image_byte_order,
                                             s.bitmap_format_bit_order, s.bitmap_format_scanline_unit,
                                             s.bitmap_format_scanline_pad, s.min_keycode, s.max_keycode})};
    for (const auto& format : std::span{xcb_setup_pixmap_formats(&s), s.pixmap_formats_len})
        lines.push_back(fmt::format("format {}", std::tuple{format.depth, format.bits_per_pixel, format.scanline_pad}));
    const xcb_screen_t& r = client.screen();
    lines.push_back(
        fmt::format("screen {}", std::tuple{r.white_pixel, r.black_pixel, r.width_in_pixels, r.height_in_pixels,
                                            r.width_in_millimeters, r.height_in_millimeters, r.min_installed_maps,
                                            r.max_installed_maps, r.backing_stores, r.save_unders, r.root_depth}));
    // GLX adds copies of visuals, once for each of its configurations, so only the first of each class counts.
    for (auto depth = xcb_screen_allowed_depths_iterator(&r); depth.rem; xcb_depth_next(&depth)) {
        std::map<int, std::string> classes;
        for (const auto& v : std::span{xcb_depth_visuals(depth.data), depth.data->visuals_len})
            classes.try_emplace(v._class,
                                fmt::format("{}", std::tuple{v.bits_per_rgb_value, v.colormap_entries, v.red_mask,
                                                             v.green_mask, v.blue_mask, v.visual_id == r.root_visual}));
        lines.push_back(fmt::format("depth {}: {}", depth.data->depth, classes));
    }
    return lines;
}

std::set<std::string> extensions_and_picture_formats(const Server& server)
{
    const Client client{server};
    std::set<std::string> all;
    const auto list = REPLY(client, list_extensions);
    for (auto name = xcb_list_extensions_names_iterator(list.get()); name.rem; xcb_str_next(&name))
        all.emplace(xcb_str_name(name.data), name.data->name_len);
    const auto formats = REPLY(client, render_query_pict_formats);
    for (const auto& format : std::span{xcb_render_query_pict_formats_formats(formats.get()), formats->num_formats})
        all.insert(fmt::format("format {} {} {}", format.type, format.depth,
                               std::bit_cast<std::array<std::uint16_t, 8>>(format.direct)));
    return all;
}

TEST(Description, TheConnectionSetupExtensionsAndPictureFormatsAtEachDepth)
{
    for (const char* screen : {"333x222x8", "333x222x15", "333x222x16", "333x222x24", "333x222x30"}) {
        SCOPED_TRACE(screen);
        const Server ours{{"-screen", "0", screen}};
        const Server theirs{{"-screen", "0", screen}, {}, "Xvfb"};
        expect_same_lines(connection_setup(ours), connection_setup(theirs));
        const auto offered = extensions_and_picture_formats(ours);
        for (const std::string& wanted : extensions_and_picture_formats(theirs))
            EXPECT_TRUE(offered.contains(wanted)) << wanted;
    }
}

TEST(Description, MonitorsUnderTheNameXvfb)
{
    const TemporaryDirectory directory;
    std::filesystem::create_symlink(xebec, directory / "Xvfb");
    const auto monitors_on = [](const std::string& program) {
        const Server server{{}, {}, program};
        const auto output_of = [&](const char* command) { return server.run({"sh", "-c", command}).output; };
        return Words{output_of("xrandr --listmonitors"), output_of("xrandr | grep ' connected' | sed 's/ (.*)//'"),
                     output_of("xdpyinfo -ext XINERAMA | grep head")};
    };
    const Words theirs = monitors_on("Xvfb");
    ASSERT_THAT(theirs[1], testing::HasSubstr("0mm x 0mm"));
    expect_same_lines(monitors_on(directory / "Xvfb"), theirs);
}

} // namespace
} // namespace test::description
