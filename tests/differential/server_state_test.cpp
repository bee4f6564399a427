#include "tests/differential/raw_steps.hpp"
#include "tests/differential/rig.hpp"

#include <set>
#include <span>

#include <gtest/gtest.h>
#include <xcb/damage.h>
#include <xcb/res.h>
#include <xcb/screensaver.h>
#include <xcb/shm.h>
#include <xcb/sync.h>
#include <xcb/xc_misc.h>
#include <xcb/xfixes.h>

namespace test::server_state {
namespace {

std::string atom_name(const Client& client, xcb_atom_t atom)
{
    const auto reply = REPLY(client, get_atom_name, atom);
    return {xcb_get_atom_name_name(reply.get()), reply->name_len};
}

std::string root_properties(const Client& client)
{
    const auto list = REPLY(client, list_properties, client.root());
    std::string text;
    for (const xcb_atom_t name : std::span{xcb_list_properties_atoms(list.get()), list->atoms_len}) {
        const auto value = REPLY(client, get_property, false, client.root(), name, XCB_ATOM_ANY, 0, 1000);
        text += atom_name(client, name) + atom_name(client, value->type);
        text.append(static_cast<const char*>(xcb_get_property_value(value.get())),
                    xcb_get_property_value_length(value.get()));
    }
    return text;
}

/// All of the connection set-up but the vendor, the IDs and the visuals.
std::string setup_of(const Client& client)
{
    const xcb_setup_t& setup = *xcb_get_setup(client);
    const xcb_screen_t& screen = client.screen();
    std::string text = fmt::format(
        "{}",
        std::vector<std::uint32_t>{setup.protocol_minor_version, setup.resource_id_mask, setup.motion_buffer_size,
                                   setup.maximum_request_length, setup.image_byte_order, setup.bitmap_format_bit_order,
                                   setup.bitmap_format_scanline_unit, setup.bitmap_format_scanline_pad,
                                   setup.min_keycode, setup.max_keycode, screen.white_pixel, screen.black_pixel,
                                   screen.width_in_millimeters, screen.height_in_millimeters, screen.min_installed_maps,
                                   screen.max_installed_maps, screen.backing_stores, screen.save_unders});
    for (auto format = xcb_setup_pixmap_formats_iterator(&setup); format.rem; xcb_format_next(&format))
        text += fmt::format(" {}/{}/{}", format.data->depth, format.data->bits_per_pixel, format.data->scanline_pad);
    for (auto depth = xcb_screen_allowed_depths_iterator(&screen); depth.rem; xcb_depth_next(&depth))
        text += fmt::format(" {}", depth.data->depth);
    return text;
}

/// Xvfb leaves the padding in this reply as it found it.
Step list_hosts()
{
    return finding("the hosts", [](const Client& client) {
        const auto reply = REPLY(client, list_hosts);
        std::string text = std::to_string(reply->mode);
        for (auto host = xcb_list_hosts_hosts_iterator(reply.get()); host.rem; xcb_host_next(&host))
            text += fmt::format(" {} {}", host.data->family,
                                std::span{xcb_host_address(host.data), host.data->address_len});
        return text;
    });
}

void forget_counter_ids(std::vector<std::uint8_t>& reply)
{
    constexpr std::size_t name_length = 12;
    for (std::size_t at = 32; at < reply.size(); at += (name_length + 2 + reply[at + name_length] + 3) / 4 * 4)
        std::fill_n(&reply[at], 4, 0);
}

TEST(ServerState, AFreshServerDescribesItselfAlike)
{
    Steps steps{finding("the set-up", setup_of),
                finding("the root's properties", root_properties),
                STEP(0, get_screen_saver),
                tidied(STEP(0, sync_list_system_counters), forget_counter_ids),
                list_hosts(),
                STEP(0, get_font_path),
                STEP(0, get_window_attributes, the_root),
                STEP(0, get_geometry, the_root),
                STEP(0, query_tree, the_root)};
    for (std::uint32_t atom = 0; atom <= XCB_ATOM_WM_TRANSIENT_FOR; ++atom)
        steps.push_back(STEP(0, get_atom_name, atom));
    for (int kind = 0; kind < 4; ++kind)
        for (const int side : {0, 1, 3, 17, 31, 33, 500, 65535})
            steps.push_back(STEP(0, query_best_size, kind, the_root, side, side));
    Rig{}.expect_same([&](Random&) { return steps; }, 1);
}

TEST(ServerState, HostsAreAddedAndRemoved)
{
    using namespace std::string_literals;
    const std::pair<int, std::string> hosts[] = {{XCB_FAMILY_INTERNET, "\xc0\x00\x02\x01"s},
                                                 {XCB_FAMILY_INTERNET, "abc"},
                                                 {XCB_FAMILY_INTERNET_6, "\x20\x01\x0d\xb8"s + std::string(12, 1)},
                                                 {XCB_FAMILY_CHAOS, "ab"},
                                                 {252, ""},
                                                 {XCB_FAMILY_SERVER_INTERPRETED, "localuser\0root"s},
                                                 {XCB_FAMILY_SERVER_INTERPRETED, "localgroup\0root"s},
                                                 {XCB_FAMILY_SERVER_INTERPRETED, "localuser\0no such"s},
                                                 {XCB_FAMILY_SERVER_INTERPRETED, "other\0x"s}};
    Steps steps;
    for (const int mode : {XCB_HOST_MODE_INSERT, XCB_HOST_MODE_INSERT, XCB_HOST_MODE_DELETE}) {
        for (const auto& [family, address] : hosts) {
            steps.push_back(STEP(0, change_hosts, mode, family, address.size(), address));
            steps.push_back(list_hosts());
        }
    }
    Rig{}.expect_same([&](Random&) { return steps; }, 1);
}

TEST(ServerState, TheScreenSaverIsSetForcedAndAnnounced)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps{STEP(0, force_screen_saver, XCB_SCREEN_SAVER_RESET),
                        STEP(0, set_screen_saver, -1, -1, XCB_BLANKING_DEFAULT, XCB_EXPOSURES_DEFAULT)};
            for (int i = 0; i < 30; ++i) {
                const int client = random.between(0, 1);
                steps.push_back(random.pick({
                    STEP(client, set_screen_saver, random.pick({-2, -1, 0, 900}), random.pick({-1, 0, 900}),
                         random.between(0, 3), random.between(0, 2)),
                    STEP(client, force_screen_saver, random.between(0, 1)),
                    STEP(client, force_screen_saver, random.between(0, 2)),
                    STEP(0, screensaver_select_input, the_root, random.between(0, 7)),
                    STEP(client, get_screen_saver),
                    blanked(STEP(client, screensaver_query_info, the_root), 8, 12),
                }));
            }
            return steps;
        },
        15);
}

TEST(ServerState, AClientSuppliesTheSaversWindow)
{
    const auto offer = [](int client) {
        return STEP(client, screensaver_set_attributes, the_root, 5, 6, 30, 40, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, 0,
                    XCB_CW_BACK_PIXEL, Values{0x123456});
    };
    const Step info = blanked(STEP(0, screensaver_query_info, the_root), 8, 12);
    const Step look = look_at(the_root, screen_size);
    const Step on = STEP(1, force_screen_saver, XCB_SCREEN_SAVER_ACTIVE);
    const Step off = STEP(1, force_screen_saver, XCB_SCREEN_SAVER_RESET);
    Rig{}.expect_same(
        [&](Random&) {
            return Steps{STEP(0, screensaver_select_input, the_root, 1),
                         offer(0),
                         offer(1),
                         info,
                         on,
                         info,
                         look,
                         on,
                         look,
                         off,
                         look,
                         STEP(0, screensaver_unset_attributes, the_root),
                         offer(1),
                         info};
        },
        1);
}

std::string resource_counts(const Client& client)
{
    const auto reply = REPLY(client, res_query_client_resources, id_of(1, 0));
    std::set<std::string> counts;
    for (const auto& [type, count] : std::span{xcb_res_query_client_resources_types(reply.get()), reply->num_types})
        counts.insert(fmt::format("{} {}", count, atom_name(client, type)));
    return fmt::format("{}", counts);
}

TEST(ServerState, ResourcesAreCountedUnderTheSameNames)
{
    const std::uint32_t window = id_of(1, 0);
    const std::uint32_t pixmap = id_of(1, 1);
    const std::uint32_t no_client = 0x7000000;
    Steps steps{
        STEP(1, xfixes_query_version, 6, 0),
        STEP(1, damage_query_version, 1, 1),
        STEP(1, create_window, 0, window, the_root, 0, 0, 9, 9, 0, 0, 0, 0, Values{}),
        STEP(1, create_pixmap, 24, pixmap, the_root, 10, 7),
        STEP(1, open_font, id_of(1, 2), 5, std::string{"fixed"}),
        STEP(1, create_colormap, XCB_COLORMAP_ALLOC_NONE, id_of(1, 3), the_root, first_visual),
        STEP(1, damage_create, id_of(1, 4), window, XCB_DAMAGE_REPORT_LEVEL_NON_EMPTY),
        STEP(1, xfixes_create_region, id_of(1, 5), 0, Shorts{}),
        STEP(1, sync_create_alarm, id_of(1, 6), 0, Values{}),
        STEP(1, sync_create_fence, the_root, id_of(1, 7), false),
        finding("client 1's resources", resource_counts),
        STEP(0, res_query_client_pixmap_bytes, window),
        STEP(0, res_query_client_pixmap_bytes, no_client),
        STEP(0, res_query_client_resources, no_client),
        STEP(0, res_query_clients),
        STEP(0, res_query_resource_bytes, 0, 1, Values{pixmap, 0}),
        STEP(0, res_query_resource_bytes, 0, 1, Values{pixmap, 99999}),
        STEP(1, xc_misc_get_xid_list, 12),
        STEP(1, xc_misc_get_xid_range),
    };
    // Both servers' clients are this process.
    for (const std::uint32_t id : {window, no_client})
        for (std::uint32_t methods = 0; methods < 6; ++methods)
            steps.push_back(STEP(0, res_query_client_ids, 1, Values{id, methods}));
    for (const std::uint32_t id : {0U, window, id_of(1, 99), no_client}) {
        steps.push_back(STEP(0, sync_set_priority, id, 3));
        steps.push_back(STEP(0, sync_get_priority, id));
    }
    Rig{}.expect_same([&](Random&) { return steps; }, 1);
}

TEST(ServerState, AuthorizationsAreGeneratedAndRefused)
{
    const auto generate = [](std::string protocol, std::uint32_t mask, const Values& values) {
        Values body{static_cast<std::uint32_t>(protocol.size()), mask};
        protocol.resize((protocol.size() + 3) / 4 * 4);
        body.resize(2 + protocol.size() / 4);
        std::memcpy(&body[2], protocol.data(), protocol.size());
        body.insert(body.end(), values.begin(), values.end());
        // The ID and the cookie are each server's own.
        return blanked(blanked(raw_step(0, "SECURITY", 1, body, Answer::reply), 8, 4), 32, 16);
    };
    const std::string cookie = "MIT-MAGIC-COOKIE-1";
    Rig{}.expect_same(
        [&](Random&) {
            return Steps{generate(cookie, 0, {}),
                         generate(cookie, 3, {5, 0}),
                         generate(cookie, 2, {2}),
                         generate(cookie, 4, {2}),
                         generate(cookie, 8, {2}),
                         generate(cookie, 16, {0}),
                         raw_step(0, "SECURITY", 2, {99999})};
        },
        1);
}

} // namespace
} // namespace test::server_state
