#include "tests/remote/vnc_fixture.hpp"

#include <xkbcommon/xkbcommon-x11.h>
#include <zlib.h>

namespace test {
namespace {

using testing::ElementsAre;

/// Returns the keysyms of the key presses that the client has had, without those of modifiers, as a toolkit reads them.
std::vector<xkb_keysym_t> typed_keysyms(const Client& client)
{
    xkb_x11_setup_xkb_extension(client, 1, 0, XKB_X11_SETUP_XKB_EXTENSION_NO_FLAGS, nullptr, nullptr, nullptr, nullptr);
    const os::Handle<xkb_context, xkb_context_unref> context{xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES)};
    const os::Handle<xkb_keymap, xkb_keymap_unref> keymap{xkb_x11_keymap_new_from_device(
        context.get(), client, xkb_x11_get_core_keyboard_device_id(client), XKB_KEYMAP_COMPILE_NO_FLAGS)};
    const os::Handle<xkb_state, xkb_state_unref> state{xkb_state_new(keymap.get())};
    std::vector<xkb_keysym_t> keysyms;
    for (const Event& event : client.events()) {
        if (event.code() != XCB_KEY_PRESS)
            continue;
        const auto key = event.as<xcb_key_press_event_t>();
        xkb_state_update_mask(state.get(), key.state & 0xff, 0, 0, 0, 0, key.state >> 13);
        const xkb_keysym_t keysym = xkb_state_key_get_one_sym(state.get(), key.detail);
        if (keysym != XKB_KEY_ISO_Level3_Shift && (keysym < XKB_KEY_Shift_L || keysym > XKB_KEY_Hyper_R))
            keysyms.push_back(keysym);
    }
    return keysyms;
}

int keys_down(const Client& client)
{
    const auto reply = REPLY(client, query_keymap);
    int count = 0;
    for (const std::uint8_t byte : reply->keys)
        count += std::popcount(byte);
    return count;
}

TEST(VncKeys, ArriveAsTheCharacterWhateverTheLayoutAndModifiers)
{
    const std::initializer_list<std::uint32_t> text{'a',
                                                    'Z',
                                                    '1',
                                                    '@',
                                                    '/',
                                                    XKB_KEY_eacute,
                                                    XKB_KEY_Udiaeresis,
                                                    XKB_KEY_EuroSign,
                                                    XKB_KEY_Cyrillic_zhe,
                                                    0x1004e2d,
                                                    XKB_KEY_KP_7,
                                                    XKB_KEY_Return};
    for (const char* layout : {"us", "fr", "de", "ru"}) {
        const VncServer vnc{{}, {std::string{"XKB_DEFAULT_LAYOUT="} + layout}};
        Viewer viewer{vnc.path};
        vnc.client.select(vnc.client.root(), XCB_EVENT_MASK_KEY_PRESS);
        for (const std::uint32_t held :
             {XKB_KEY_NoSymbol, XKB_KEY_Shift_R, XKB_KEY_ISO_Level3_Shift, XKB_KEY_Caps_Lock}) {
            viewer.key(held, true);
            viewer.type(text);
            viewer.key(held, false);
            viewer.sync(vnc.client);
            EXPECT_THAT(typed_keysyms(vnc.client), testing::ElementsAreArray(text)) << layout << ' ' << held;
            EXPECT_EQ(keys_down(vnc.client), 0);
        }
    }
}

class VncInput : public testing::Test, protected VncServer {
protected:
    std::string pasted(const std::string& selection = "clipboard", const std::string& target = "UTF8_STRING") const
    {
        return server.run({"xclip", "-o", "-selection", selection, "-t", target}).output;
    }

    Program copy(const std::string& text) const
    {
        write_file(directory / "text", text);
        return server.start({"xclip", "-quiet", "-selection", "clipboard", directory / "text"});
    }

    static constexpr std::uint32_t text_flag = 1, request_flag = 1 << 25, notify_flag = 1 << 27, provide_flag = 1 << 28;
};

TEST_F(VncInput, ShiftStaysDownForTabAndThereIsNoEndToNewCharacters)
{
    Viewer viewer{path};
    client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS);
    viewer.key(XKB_KEY_Shift_L, true);
    viewer.type({XKB_KEY_Tab});
    viewer.key(XKB_KEY_Shift_L, false);
    viewer.sync(client);
    EXPECT_THAT(typed_keysyms(client), ElementsAre(XKB_KEY_ISO_Left_Tab));
    for (std::uint32_t keysym = 0x1004e00; keysym < 0x1004e30; keysym += 4) {
        viewer.type({keysym, keysym + 1, keysym + 2, keysym + 3});
        viewer.sync(client);
        EXPECT_THAT(typed_keysyms(client), ElementsAre(keysym, keysym + 1, keysym + 2, keysym + 3));
    }
}

TEST_F(VncInput, AViewerThatLeavesReleasesWhatItHeld)
{
    const auto state = [&] { return REPLY(client, query_pointer, client.root())->mask; };
    {
        Viewer viewer{path};
        viewer.key(XKB_KEY_Control_L, true);
        viewer.key('c', true);
        viewer.pointer({12, 34}, 0b101);
        viewer.sync(client);
        EXPECT_EQ(state(), XCB_KEY_BUT_MASK_CONTROL | XCB_KEY_BUT_MASK_BUTTON_1 | XCB_KEY_BUT_MASK_BUTTON_3);
        EXPECT_EQ(keys_down(client), 2);
        EXPECT_EQ(REPLY(client, query_pointer, client.root())->root_y, 34);
    }
    EXPECT_TRUE(eventually([&] { return state() == 0 && keys_down(client) == 0; }));
}

TEST_F(VncInput, AViewerWithoutTheClipboardExtensionHasLatin1)
{
    Viewer viewer{path};
    Viewer other{path};
    other.sync(client);
    viewer.send_latin1("gr\xfc\xdf\r\ndich");
    viewer.sync(client);
    EXPECT_EQ(pasted(), "grüß\ndich");
    EXPECT_EQ(pasted("primary", "STRING"), "gr\xfc\xdf\ndich");

    const Program owner = copy("é€");
    viewer.watch_until([&] { return !viewer.cut_texts.empty(); });
    EXPECT_THAT(viewer.cut_texts, ElementsAre("\xe9?"));
    other.watch_until([&] { return other.cut_texts.size() == 2; });
    EXPECT_THAT(other.cut_texts, ElementsAre("gr\xfc\xdf\ndich", "\xe9?"));
}

TEST_F(VncInput, ALongSelectionArrivesWhole)
{
    Viewer viewer{path};
    viewer.sync(client);
    // From a mebibyte on, xclip sends it in pieces.
    const std::string text = std::string(3 << 20, 'x') + "end";
    const Program owner = copy(text);
    viewer.watch_until([&] { return !viewer.cut_texts.empty(); });
    EXPECT_TRUE(viewer.cut_texts.front() == text);
}

TEST_F(VncInput, APasteWaitsForTheTextThatAViewerHasAnnounced)
{
    Viewer viewer{path, {Viewer::extended_size, Viewer::extended_clipboard}};
    viewer.send_latin1("old");
    viewer.send_extended(notify_flag | text_flag);
    viewer.watch_until([&] { return std::ranges::count(viewer.cut_texts, fields(4, {request_flag | text_flag})) > 0; });
    const auto window = client.create_window({0, 0, 1, 1});
    xcb_convert_selection(client, window, XCB_ATOM_PRIMARY, client.atom("UTF8_STRING"), XCB_ATOM_CUT_BUFFER0, 0);
    viewer.sync(client);
    EXPECT_THAT(client.event_codes(), testing::IsEmpty());

    const std::string plain = fields(4, {7}) + std::string{"€\r\n!"} + '\0';
    std::string compressed(100, '\0');
    uLongf size = compressed.size();
    ::compress(reinterpret_cast<Bytef*>(compressed.data()), &size, reinterpret_cast<const Bytef*>(plain.data()),
               plain.size());
    viewer.send_extended(provide_flag | text_flag, compressed.substr(0, size));
    client.wait_for_event(XCB_SELECTION_NOTIFY);
    const auto property = REPLY(client, get_property, false, window, XCB_ATOM_CUT_BUFFER0, XCB_ATOM_ANY, 0, 100);
    EXPECT_EQ(std::string(static_cast<const char*>(xcb_get_property_value(property.get())), property->value_len),
              "€\n!");
}

TEST_F(VncInput, TooMuchTextIsDroppedAndTheViewerStays)
{
    Viewer viewer{path};
    viewer.send_latin1("kept");
    viewer.send_latin1(std::string(9 << 20, 'x'));
    viewer.sync(client);
    EXPECT_EQ(pasted(), "kept");
}

TEST(VncClipboard, DoesNotKeepAServerFromTerminating)
{
    const TemporaryDirectory directory;
    Server server{{"-rfbunixpath", directory / "vnc", "-terminate"}};
    Viewer viewer{directory / "vnc"};
    viewer.send_latin1("text");
    viewer.sync(Client{server});
    EXPECT_EQ(server.process().wait(), 0);
}

TEST(VncViewOnly, ChangesNothing)
{
    const VncServer vnc{{"-viewonly"}};
    Viewer viewer{vnc.path};
    viewer.key('a', true);
    viewer.pointer({1, 2}, 1);
    viewer.send_latin1("text");
    viewer.resize({100, 100});
    viewer.watch_until([&] { return !viewer.resize_answers.empty(); });
    EXPECT_THAT(viewer.resize_answers, ElementsAre(1));
    EXPECT_EQ(vnc.screen_size(), (render::Size{640, 480}));
    EXPECT_EQ(keys_down(vnc.client), 0);
    EXPECT_EQ(REPLY(vnc.client, query_pointer, vnc.client.root())->root_x, 320);
    EXPECT_EQ(REPLY(vnc.client, get_selection_owner, XCB_ATOM_PRIMARY)->owner, XCB_NONE);
}

} // namespace
} // namespace test
