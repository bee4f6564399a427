#include "tests/support/pict_formats.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"
#include "tests/support/xinput.hpp"

#include <gmock/gmock.h>
#include <xcb/xkb.h>

namespace test::security {
namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

const std::string cookie_name = "MIT-MAGIC-COOKIE-1";
constexpr std::uint32_t secret_color = 0x5ec4e7;
constexpr int key_a = 38;

struct Grant {
    std::uint32_t id;
    std::string cookie;
};

class Security : public testing::Test {
protected:
    Grant generate(std::uint32_t timeout = 0, bool is_untrusted = true) const
    {
        issuer.send(opcode, 1,
                    {u16(18), u16(0), u32(0b1011), raw(cookie_name), u16(0), u32(timeout), u32(is_untrusted), u32(1)});
        const Message reply = issuer.receive();
        return {reply.number(8, 4), reply.bytes.substr(32, reply.number(12, 2))};
    }

    static void set_text(const Client& client, xcb_window_t window, xcb_atom_t name, const std::string& text)
    {
        EXPECT_EQ(ERROR_OF(client, change_property, XCB_PROP_MODE_REPLACE, window, name, XCB_ATOM_STRING, 8,
                           text.size(), text.data()),
                  0);
    }

    static std::string text_of(const Client& client, xcb_window_t window, xcb_atom_t name)
    {
        const auto reply = REPLY(client, get_property, false, window, name, XCB_ATOM_ANY, 0, 100);
        return {static_cast<const char*>(xcb_get_property_value(reply.get())), reply->value_len};
    }

    void focus(xcb_window_t window) const
    {
        ASSERT_EQ(ERROR_OF(user, set_input_focus, XCB_INPUT_FOCUS_NONE, window, XCB_CURRENT_TIME), 0);
    }

    int grab_keyboard(xcb_window_t window) const
    {
        return REPLY(guest, grab_keyboard, false, window, XCB_CURRENT_TIME, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC)
            ->status;
    }

    const Server server{{"-r"}};
    RawClient issuer{server.number()};
    const std::string refusal = issuer.set_up();
    const int opcode = issuer.opcode_of("SECURITY");
    const Grant grant = generate();
    const Client user{server};
    const XiClient guest{server.display(), grant.cookie};
    const xcb_window_t private_window = user.show_window({0, 0, 100, 100}, secret_color, XCB_EVENT_MASK_KEY_PRESS);
    const bool is_shown = user.sync();
};

TEST_F(Security, RevokingEndsItsClientsAndItsCookie)
{
    issuer.send(opcode, 2, {u32(grant.id)});
    EXPECT_EQ(issuer.receive().number(4, 4), grant.id);
    EXPECT_FALSE(guest.sync());
    EXPECT_THAT(RawClient{server.number()}.set_up(cookie_name, grant.cookie), HasSubstr("expired or been revoked"));
    issuer.send(opcode, 2, {u32(grant.id)});
    EXPECT_GE(issuer.receive().error_code(), 128);
}

TEST_F(Security, AnUnusedAuthorizationExpires)
{
    const Grant brief = generate(1);
    EXPECT_EQ(issuer.receive().number(4, 4), brief.id);
    EXPECT_NE(RawClient{server.number()}.set_up(cookie_name, brief.cookie), "");
    EXPECT_TRUE(guest.sync());
}

TEST_F(Security, OnlyClientsOfOneAuthorizationShareResources)
{
    const xcb_window_t window = guest.show_window({200, 0, 210, 10});
    guest.sync();
    const auto error_for = [&](const std::string& cookie) {
        const Client client{server.display(), cookie};
        return ERROR_OF(client, map_window, window);
    };
    EXPECT_EQ(error_for(grant.cookie), 0);
    EXPECT_EQ(error_for(generate().cookie), XCB_WINDOW);
    EXPECT_EQ(error_for(generate(0, false).cookie), 0);
}

TEST_F(Security, OnlyHarmlessExtensionsAreThere)
{
    const auto is_present = [&](const std::string& name) {
        return REPLY(guest, query_extension, name.size(), name.data())->present;
    };
    for (const char* name : {"RENDER", "XKEYBOARD", "XInputExtension", "XFIXES", "SHAPE", "RANDR"})
        EXPECT_TRUE(is_present(name)) << name;

    RawClient guesser{server.number()};
    guesser.set_up(cookie_name, grant.cookie);
    for (const char* name :
         {"SECURITY", "XTEST", "RECORD", "MIT-SHM", "Composite", "DAMAGE", "X-Resource", "Present"}) {
        EXPECT_FALSE(is_present(name)) << name;
        guesser.send(issuer.opcode_of(name), 0);
        EXPECT_EQ(guesser.receive().error_code(), XCB_REQUEST) << name;
    }
}

TEST_F(Security, OthersPixelsCannotBeNamed)
{
    const xcb_window_t own = guest.show_window({200, 0, 210, 10});
    const xcb_gcontext_t gc = guest.new_id();
    xcb_create_gc(guest, gc, guest.root(), 0, nullptr);
    for (const xcb_window_t window : {private_window, guest.root()}) {
        EXPECT_EQ(REPLY_ERROR_OF(guest, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, window, 0, 0, 1, 1, ~0U), XCB_WINDOW);
        EXPECT_EQ(ERROR_OF(guest, copy_area, window, own, gc, 0, 0, 0, 0, 5, 5), XCB_WINDOW);
        EXPECT_EQ(ERROR_OF(guest, copy_area, own, window, gc, 0, 0, 0, 0, 5, 5), XCB_WINDOW);
        EXPECT_EQ(ERROR_OF(guest, render_create_picture, guest.new_id(), window, rgb24.id_for(guest), 0, nullptr),
                  XCB_WINDOW);
    }
    EXPECT_EQ(ERROR_OF(guest, reparent_window, private_window, own, 0, 0), XCB_WINDOW);
    EXPECT_EQ(ERROR_OF(guest, kill_client, private_window), XCB_VALUE);
}

TEST_F(Security, NothingShowsThroughItsWindows)
{
    xcb_change_window_attributes(user, user.root(), XCB_CW_BACK_PIXEL, &secret_color);
    user.sync();
    for (const std::uint32_t background : {XCB_BACK_PIXMAP_NONE, XCB_BACK_PIXMAP_PARENT_RELATIVE}) {
        for (const std::uint32_t store : {XCB_BACKING_STORE_NOT_USEFUL, XCB_BACKING_STORE_ALWAYS}) {
            const xcb_window_t window = guest.create_window({10, 10, 20, 20});
            xcb_change_window_attributes(guest, window, XCB_CW_BACK_PIXMAP | XCB_CW_BACKING_STORE,
                                         std::array{background, store}.data());
            xcb_map_window(guest, window);
            EXPECT_THAT(guest.pixels(window, {0, 0, 10, 10}), Each(0U));
            xcb_destroy_window(guest, window);
        }
    }
}

TEST_F(Security, NothingShowsThroughAChildThatHasNoRoomForItsPixels)
{
    const xcb_window_t parent = guest.create_window({10, 10, 20, 20});
    const xcb_window_t child = guest.new_id();
    const xcb_colormap_t colormap = guest.new_id();
    auto depth = xcb_screen_allowed_depths_iterator(xcb_setup_roots_iterator(xcb_get_setup(guest)).data);
    while (depth.data->depth != 32)
        xcb_depth_next(&depth);
    const xcb_visualid_t visual = xcb_depth_visuals(depth.data)->visual_id;
    xcb_create_colormap(guest, XCB_COLORMAP_ALLOC_NONE, colormap, parent, visual);
    // The parent sees a part that lies beyond the largest surface.
    ASSERT_EQ(ERROR_OF(guest, create_window, 32, child, parent, -32768, 0, 40000, 10, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT,
                       visual, XCB_CW_BORDER_PIXEL | XCB_CW_COLORMAP, std::array{0U, colormap}.data()),
              0);
    xcb_map_window(guest, child);
    xcb_map_window(guest, parent);
    EXPECT_THAT(guest.pixels(parent, {0, 0, 10, 10}), Each(0U));
}

TEST_F(Security, WhatCoversItsWindowIsNotReadAsASource)
{
    const xcb_window_t window = guest.show_window({200, 0, 220, 10}, 0x111111);
    guest.sync();
    user.show_window({210, 0, 220, 10}, secret_color);
    user.sync();

    const auto [pixmap, source, target] = std::array{guest.new_id(), guest.new_id(), guest.new_id()};
    xcb_create_pixmap(guest, 24, pixmap, window, 20, 10);
    xcb_render_create_picture(guest, source, window, rgb24.id_for(guest), 0, nullptr);
    xcb_render_create_picture(guest, target, pixmap, rgb24.id_for(guest), 0, nullptr);
    for (const int op : {XCB_RENDER_PICT_OP_SRC, XCB_RENDER_PICT_OP_ATOP}) {
        xcb_render_composite(guest, op, source, XCB_NONE, target, 0, 0, 0, 0, 0, 0, 20, 10);
        EXPECT_THAT(guest.pixels(pixmap, {9, 0, 11, 1}), ElementsAre(0x111111, 0));
    }
    EXPECT_THAT(guest.pixels(window, {9, 0, 11, 1}), ElementsAre(0x111111, 0));
}

TEST_F(Security, OthersPropertiesAreHiddenButForSettings)
{
    guest.select(guest.root(), XCB_EVENT_MASK_PROPERTY_CHANGE);
    guest.sync();
    set_text(user, private_window, XCB_ATOM_WM_NAME, "diary");
    set_text(user, user.root(), XCB_ATOM_CUT_BUFFER0, "password");
    set_text(user, user.root(), XCB_ATOM_RESOURCE_MANAGER, "Xft.dpi: 96");
    set_text(guest, guest.root(), XCB_ATOM_RESOURCE_MANAGER, "overwritten");

    EXPECT_EQ(text_of(guest, private_window, XCB_ATOM_WM_NAME), "");
    EXPECT_EQ(text_of(guest, guest.root(), XCB_ATOM_CUT_BUFFER0), "");
    EXPECT_EQ(text_of(guest, guest.root(), XCB_ATOM_RESOURCE_MANAGER), "Xft.dpi: 96");
    EXPECT_EQ(REPLY(guest, list_properties, private_window)->atoms_len, 0);
    EXPECT_THAT(guest.event_codes(), ElementsAre(XCB_PROPERTY_NOTIFY));
}

TEST_F(Security, KeysForOthersAreNotSeen)
{
    const xcb_window_t own = guest.show_window({200, 0, 210, 10}, 0, XCB_EVENT_MASK_KEYMAP_STATE);
    for (const xcb_window_t window : {private_window, guest.root()}) {
        guest.select(window, XCB_EVENT_MASK_KEY_PRESS);
        guest.select_xi(window, XCB_INPUT_DEVICE_ALL, {XCB_INPUT_KEY_PRESS, XCB_INPUT_RAW_KEY_PRESS});
        EXPECT_EQ(
            ERROR_OF(guest, grab_key, false, window, XCB_MOD_MASK_ANY, key_a, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC),
            XCB_WINDOW);
    }
    focus(private_window);
    EXPECT_EQ(grab_keyboard(own), XCB_GRAB_STATUS_ALREADY_GRABBED);
    xcb_set_input_focus(guest, XCB_INPUT_FOCUS_NONE, own, XCB_CURRENT_TIME);
    guest.sync();

    user.key(key_a, true);
    user.move_pointer({205, 5});
    EXPECT_THAT(user.event_codes(), ElementsAre(XCB_KEY_PRESS));
    EXPECT_THAT(REPLY(guest, query_keymap)->keys, Each(0));
    for (const Event& event : guest.events()) {
        if (event.code() == XCB_KEYMAP_NOTIFY)
            EXPECT_THAT(event.as<xcb_keymap_notify_event_t>().keys, Each(0));
        else
            EXPECT_EQ(event.code(), XCB_MAPPING_NOTIFY);
    }
}

TEST_F(Security, TheKeyThatChangedTheModifiersIsNotNamed)
{
    constexpr int shift = 50;
    constexpr int state = XCB_XKB_EVENT_TYPE_STATE_NOTIFY;
    REPLY(guest, xkb_use_extension, 1, 0);
    ASSERT_EQ(ERROR_OF(guest, xkb_select_events, XCB_XKB_ID_USE_CORE_KBD, state, 0, state, 0, 0, nullptr), 0);
    user.key(shift, true);
    const auto event = guest.wait_for_event(xcb_get_extension_data(guest, &xcb_xkb_id)->first_event)
                           .as<xcb_xkb_state_notify_event_t>();
    EXPECT_EQ(event.mods, XCB_MOD_MASK_SHIFT);
    EXPECT_EQ(event.keycode, 0);
}

TEST_F(Security, ItsKeyboardGrabEndsWithItsFocus)
{
    const xcb_window_t own = guest.show_window({200, 0, 210, 10});
    guest.sync();
    focus(own);
    ASSERT_EQ(grab_keyboard(own), XCB_GRAB_STATUS_SUCCESS);
    user.key(key_a, true);
    EXPECT_THAT(guest.event_codes(), Contains(XCB_KEY_PRESS));
    focus(private_window);
    user.key(key_a + 1, true);
    EXPECT_THAT(guest.event_codes(), Not(Contains(XCB_KEY_PRESS)));
    EXPECT_THAT(user.event_codes(), Contains(XCB_KEY_PRESS));
}

TEST_F(Security, InputCannotBeInjected)
{
    const xcb_window_t own = guest.show_window({200, 0, 210, 10});
    user.select(user.root(), XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT);
    focus(private_window);
    const auto send = [&](xcb_window_t to, std::uint32_t mask, std::uint8_t code, xcb_window_t about) {
        const xcb_client_message_event_t event{.response_type = code, .format = 32, .window = about};
        xcb_send_event(guest, mask == XCB_EVENT_MASK_KEY_PRESS, to, mask, reinterpret_cast<const char*>(&event));
        guest.sync();
    };
    for (const xcb_window_t to : {private_window, own, guest.root(), xcb_window_t{XCB_SEND_EVENT_DEST_ITEM_FOCUS}})
        for (const std::uint32_t mask : {XCB_EVENT_MASK_NO_EVENT, XCB_EVENT_MASK_KEY_PRESS})
            send(to, mask, XCB_KEY_PRESS, own);
    send(guest.root(), XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT, XCB_CLIENT_MESSAGE, private_window);
    xcb_warp_pointer(guest, XCB_NONE, own, 0, 0, 0, 0, 1, 1);
    guest.sync();
    EXPECT_THAT(user.event_codes(), Each(XCB_MAP_REQUEST));
    EXPECT_EQ(REPLY(user, query_pointer, user.root())->root_x, 320);

    send(guest.root(), XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT, XCB_CLIENT_MESSAGE, own);
    EXPECT_THAT(user.event_codes(), ElementsAre(XCB_CLIENT_MESSAGE));
}

TEST_F(Security, TheServerIsNotItsToChange)
{
    const xcb_keysym_t symbol = 'x';
    EXPECT_EQ(ERROR_OF(guest, change_keyboard_mapping, 1, key_a, 1, &symbol), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(guest, set_access_control, XCB_ACCESS_CONTROL_DISABLE), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(guest, xkb_latch_lock_state, XCB_XKB_ID_USE_CORE_KBD, 1, 1, false, 0, 0, false, 0), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(guest, grab_server), 0);
    EXPECT_TRUE(user.sync());
}

TEST_F(Security, TextCanBeCopiedOutOfItButNotIntoIt)
{
    const xcb_window_t own = guest.create_window({0, 0, 1, 1});
    ERROR_OF(user, set_selection_owner, private_window, XCB_ATOM_PRIMARY, XCB_CURRENT_TIME);
    xcb_convert_selection(guest, own, XCB_ATOM_PRIMARY, XCB_ATOM_STRING, XCB_ATOM_WM_NAME, XCB_CURRENT_TIME);
    EXPECT_EQ(guest.wait_for_event(XCB_SELECTION_NOTIFY).as<xcb_selection_notify_event_t>().property, XCB_NONE);
    EXPECT_THAT(user.events(), IsEmpty());

    ERROR_OF(guest, set_selection_owner, own, XCB_ATOM_PRIMARY, XCB_CURRENT_TIME);
    ERROR_OF(user, convert_selection, private_window, XCB_ATOM_PRIMARY, XCB_ATOM_STRING, XCB_ATOM_NOTICE,
             XCB_CURRENT_TIME);
    guest.wait_for_event(XCB_SELECTION_REQUEST);
    set_text(guest, private_window, XCB_ATOM_NOTICE, "copied");
    set_text(guest, private_window, XCB_ATOM_WM_NAME, "not asked for");
    const std::array<char, 32> done{XCB_SELECTION_NOTIFY};
    ERROR_OF(guest, send_event, false, private_window, 0, done.data());
    user.wait_for_event(XCB_SELECTION_NOTIFY);
    EXPECT_EQ(text_of(user, private_window, XCB_ATOM_NOTICE), "copied");
    EXPECT_EQ(text_of(user, private_window, XCB_ATOM_WM_NAME), "");
}

} // namespace
} // namespace test::security
