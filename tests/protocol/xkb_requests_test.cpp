#include "tests/protocol/xkb_support.hpp"
#include "tests/support/raw_client.hpp"

#include <xcb/xinput.h>

namespace test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr int get_geometry = 19;
constexpr int set_geometry = 20;

/// For the requests that libxcb cannot send. It uses the byte order that the libraries' tests leave out.
class XkbRequests : public KeyboardTest {
protected:
    XkbRequests()
    {
        EXPECT_EQ(raw_client.set_up(), "");
        opcode = raw_client.opcode_of("XKEYBOARD");
        ask(XCB_XKB_USE_EXTENSION, {u16(1), u16(0)});
    }

    Message ask(int minor, std::initializer_list<Field> fields) const
    {
        raw_client.send(opcode, minor, fields);
        return raw_client.receive();
    }

    int error_of(int minor, std::initializer_list<Field> fields) const
    {
        raw_client.send(opcode, minor, fields);
        const auto messages = raw_client.sync();
        return messages.empty() ? 0 : messages[0].error_code();
    }

    /// The six names of GetKbdByName and ListComponents.
    static Field only_symbols(const std::string& name)
    {
        return raw(std::string(4, '\0') + static_cast<char>(name.size()) + name + '\0');
    }

    bool load_symbols(const std::string& expression) const
    {
        raw_client.send(opcode, XCB_XKB_GET_KBD_BY_NAME,
                        {u16(core_keyboard), u16(0), u16(0), u8(1), u8(0), only_symbols(expression)});
        return raw_client.sync().back().number(10, 1);
    }

    /// Gives the A key one group of two keysyms.
    int set_symbols(int type, int width) const
    {
        return error_of(XCB_XKB_SET_MAP, {u16(core_keyboard), u16(XCB_XKB_MAP_PART_KEY_SYMS), u16(0), u8(8), u8(255),
                                          u16(0), u8(keycode::a), u8(1), u16(2), raw(std::string(18, '\0')), u8(type),
                                          u8(0), u16(0), u8(1), u8(width), u16(2), u32('x'), u32('y')});
    }

    RawClient raw_client{server.number(), std::endian::big};
    int opcode = 0;
};

TEST_F(XkbRequests, NeedUseExtensionAndAKeyboard)
{
    const Client other{server};
    EXPECT_FALSE(REPLY(other, xkb_use_extension, 2, 0)->supported);
    EXPECT_EQ(REPLY_ERROR_OF(other, xkb_get_state, core_keyboard), XCB_ACCESS);
    const Message missing = ask(XCB_XKB_GET_STATE, {u16(99), u16(0)});
    EXPECT_EQ(missing.error_code(), xcb_get_extension_data(client, &xcb_input_id)->first_error);
    EXPECT_EQ(missing.number(4, 4), 0xff000063);
    EXPECT_EQ(ask(XCB_XKB_GET_STATE, {u16(XCB_XKB_ID_USE_CORE_PTR), u16(0)}).number(4, 4), 0xfe000002);
}

TEST_F(XkbRequests, EventsComeOnlyForTheSelectedDetails)
{
    constexpr int lock = XCB_XKB_STATE_PART_MODIFIER_LOCK;
    const auto select = [&](int affect, int details) {
        return error_of(XCB_XKB_SELECT_EVENTS, {u16(core_keyboard), u16(XCB_XKB_EVENT_TYPE_STATE_NOTIFY), u32(0),
                                                u32(0), u16(affect), u16(details)});
    };
    EXPECT_EQ(select(0, lock), XCB_MATCH);
    EXPECT_EQ(select(lock, lock), 0);
    tap(keycode::shift);
    tap(keycode::caps);
    const auto events = raw_client.sync();
    ASSERT_EQ(events.size(), 1);
    EXPECT_EQ(events[0].number(26, 2), 0x1f0b);
}

TEST_F(XkbRequests, ModifiersCanBeLatched)
{
    EXPECT_EQ(error_of(XCB_XKB_LATCH_LOCK_STATE, {u16(core_keyboard), u32(0), u8(5), u8(4), u32(0)}), 0);
    tap(keycode::a);
    EXPECT_THAT(strokes(client), ElementsAre(press(keycode::a, 4), release(keycode::a)));
}

TEST_F(XkbRequests, SetMapTakesOnlyAConsistentKey)
{
    EXPECT_EQ(set_symbols(200, 2), XCB_VALUE);
    EXPECT_EQ(set_symbols(0, 2), XCB_VALUE);
    EXPECT_EQ(set_symbols(1, 3), XCB_VALUE);
    EXPECT_THAT(core_symbols(keycode::a), ElementsAre('a', 'A', 'a', 'A'));
    EXPECT_EQ(set_symbols(1, 2), 0);
    EXPECT_THAT(core_symbols(keycode::a), ElementsAre('x', 'y', 'x', 'y'));
}

TEST_F(XkbRequests, GetMapGivesAPartOnlyIfItExists)
{
    const auto symbols = [&](int first, int count) {
        return ask(XCB_XKB_GET_MAP, {u16(core_keyboard), u16(0), u16(XCB_XKB_MAP_PART_KEY_SYMS), u16(0), u8(first),
                                     u8(count), raw(std::string(14, '\0'))});
    };
    EXPECT_EQ(symbols(keycode::a, 1).bytes.substr(40),
              raw_client.encode({u8(2), u8(0), u16(0), u8(1), u8(2), u16(2), u32('a'), u32('A')}));
    EXPECT_EQ(symbols(255, 2).error_code(), XCB_VALUE);
}

TEST_F(XkbRequests, AnExpressionCanBuildOnTheCurrentSymbols)
{
    select_xkb(XCB_XKB_EVENT_TYPE_NEW_KEYBOARD_NOTIFY | XCB_XKB_EVENT_TYPE_MAP_NOTIFY);
    EXPECT_TRUE(load_symbols("+ctrl(nocaps)"));
    EXPECT_THAT(client.event_codes(), ElementsAre(xkb_event_code()));
    EXPECT_EQ(core_symbols(keycode::caps).at(0), XKB_KEY_Control_L);
    EXPECT_EQ(core_symbols(keycode::a).at(0), 'a');
}

TEST_F(XkbRequests, NamesReachNeitherOtherFilesNorTheKeymapsText)
{
    const TemporaryDirectory directory;
    write_file(directory / "outside", "xkb_symbols { key <AC01> { [x] }; };");
    for (const std::string& name : {std::string{"nonesuch"}, directory / "outside", "us+" + directory / "outside",
                                    "../../../../.." + directory / "outside",
                                    std::string{"us\" key <AC01> { [x] }; include \"pc"}, std::string{"fr\0us", 5}})
        EXPECT_FALSE(load_symbols(name)) << name;
    EXPECT_EQ(core_symbols(keycode::a).at(0), 'a');
    EXPECT_TRUE(load_symbols("pc+macintosh_vndr/fr"));
}

TEST_F(XkbRequests, ComponentsAreListedByPattern)
{
    const Message one = ask(XCB_XKB_LIST_COMPONENTS, {u16(core_keyboard), u16(9), only_symbols("d?(ne?)")});
    EXPECT_EQ(one.number(16, 2), 1);
    EXPECT_THAT(one.bytes, HasSubstr("de(neo)"));
    const Message many = ask(XCB_XKB_LIST_COMPONENTS, {u16(core_keyboard), u16(9), only_symbols("*")});
    EXPECT_EQ(many.number(16, 2), 9);
    EXPECT_GT(many.number(20, 2), 100);
}

TEST_F(XkbRequests, AGeometryIsReturnedAsItWasGiven)
{
    const auto name = client.atom("mine");
    const auto text = [&](const char* two_letters) { return raw(raw_client.encode({u16(2), raw(two_letters)})); };
    const auto body = [&](int text_color) {
        const std::string shape =
            raw_client.encode({u32(name), u8(1), u8(0), u8(255), u8(0), u8(1), u8(3), u16(0), u16(10), u16(20)});
        const std::string doodad = raw_client.encode({u32(name), u8(3), u8(0), u16(1), u16(2), u16(0), u16(300),
                                                      u16(40), u8(text_color), u8(0), u16(0), text("hi"), text("fn")});
        return raw_client.encode({text("lf"), text("c1"), text("c2")}) + shape + doodad;
    };
    const auto set = [&](int text_color) {
        return error_of(set_geometry, {u16(core_keyboard), u8(1), u8(0), u32(name), u16(500), u16(200), u16(0), u16(2),
                                       u16(1), u16(0), u8(0), u8(1), u16(0), raw(body(text_color))});
    };
    const auto get = [&](xcb_atom_t wanted) { return ask(get_geometry, {u16(core_keyboard), u16(0), u32(wanted)}); };
    EXPECT_EQ(set(2), XCB_MATCH);
    EXPECT_EQ(get(name).bytes.substr(12), std::string(20, '\0'));
    EXPECT_EQ(set(1), 0);
    EXPECT_EQ(get(XCB_NONE).bytes.substr(32), body(1));
}

TEST_F(XkbRequests, SelectEventsTakesWhatXlibSends)
{
    constexpr int bell = XCB_XKB_EVENT_TYPE_BELL_NOTIFY;
    constexpr int new_keyboard = XCB_XKB_EVENT_TYPE_NEW_KEYBOARD_NOTIFY;
    constexpr int map = XCB_XKB_EVENT_TYPE_MAP_NOTIFY;
    const auto select = [&](int affect, int clear, int all, int parts) {
        return error_of(XCB_XKB_SELECT_EVENTS,
                        {u16(core_keyboard), u16(affect), u16(clear), u16(all), u16(parts), u16(0x3030)});
    };
    EXPECT_EQ(select(bell, 0, bell, 0x2f36), 0);
    EXPECT_EQ(select(new_keyboard, new_keyboard, new_keyboard, 0), 0);
    EXPECT_EQ(select(bell, bell, bell, 0), XCB_MATCH);
    EXPECT_EQ(select(map, 0, map, 0x2f36), XCB_VALUE);
    EXPECT_EQ(select(map, 0, map, 0x01), XCB_MATCH);
}

} // namespace
} // namespace test
