#include "tests/support/raw_client.hpp"
#include "tests/support/xinput.hpp"

#include <gmock/gmock.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr int master_pointer = 2;
constexpr int xtest_pointer = 4;
constexpr int mouse = 6;
constexpr int keyboard = 7;

/// XInput 1, byte for byte.
class Xi1 : public testing::TestWithParam<std::endian> {
protected:
    Xi1()
    {
        client.set_up();
        client.send(XCB_QUERY_EXTENSION, 0, {u16(15), u16(0), raw("XInputExtension")});
        const Message reply = client.receive();
        opcode = static_cast<int>(reply.number(9, 1));
        first_event = static_cast<int>(reply.number(10, 1));
        first_error = static_cast<int>(reply.number(11, 1));
    }

    Message ask(int minor, std::initializer_list<Field> fields) const
    {
        client.send(opcode, minor, fields);
        return client.receive();
    }

    void select(int device, int event) const
    {
        client.send(opcode, XCB_INPUT_SELECT_EXTENSION_EVENT,
                    {u32(client.root()), u16(1), u16(0), u32(device << 8 | (first_event + event))});
        ASSERT_THAT(client.sync(), IsEmpty());
    }

    Server server{{"-r"}};
    RawClient client{server.number(), GetParam()};
    int opcode = 0;
    int first_event = 0;
    int first_error = 0;
};

INSTANTIATE_TEST_SUITE_P(BothOrders, Xi1, testing::Values(std::endian::little, std::endian::big));

TEST_P(Xi1, DevicesAreListedWithClassesAndThenNames)
{
    const Message reply = ask(XCB_INPUT_LIST_INPUT_DEVICES, {});
    ASSERT_EQ(reply.number(8, 1), 6);
    EXPECT_EQ(reply.bytes.substr(32, 8), client.encode({u32(0), u8(master_pointer), u8(2), u8(0), u8(0)}));
    const auto axis = client.encode({u32(0), u32(-1), u32(-1)});
    EXPECT_EQ(reply.bytes.substr(32 + 6 * 8, 44),
              client.encode({u8(1), u8(4), u16(10), u8(2), u8(32), u8(2), u8(0), u32(256), raw(axis + axis), u8(0),
                             u8(8), u8(8), u8(255), u16(248), u16(0)}));
    EXPECT_THAT(reply.bytes, HasSubstr("\x14Virtual core pointer\x15Virtual core keyboard"));
}

TEST_P(Xi1, OpeningGivesTheEventsOfEachClass)
{
    EXPECT_EQ(ask(XCB_INPUT_OPEN_DEVICE, {u8(keyboard)}).bytes.substr(32),
              client.encode(
                  {u8(0), u8(first_event + 1), u8(3), u8(0), u8(5), u8(first_event + 6), u8(6), u8(first_event + 10)}));
    EXPECT_EQ(ask(XCB_INPUT_OPEN_DEVICE, {u8(master_pointer)}).error_code(), first_error);
    EXPECT_EQ(ask(XCB_INPUT_OPEN_DEVICE, {u8(99)}).error_code(), first_error);
}

TEST_P(Xi1, MotionHasTheNewPlaceInItsValuatorsOnly)
{
    select(xtest_pointer, XCB_INPUT_DEVICE_MOTION_NOTIFY);
    Client{server}.move_pointer({300, 20});
    const Message motion = client.receive();
    EXPECT_EQ(motion.kind(), first_event + XCB_INPUT_DEVICE_MOTION_NOTIFY);
    EXPECT_EQ(motion.bytes.substr(8), client.encode({u32(client.root()), u32(client.root()), u32(0), u16(320), u16(240),
                                                     u16(320), u16(240), u16(0), u8(1), u8(xtest_pointer | 0x80)}));
    EXPECT_EQ(client.receive().bytes.substr(4, 12), client.encode({u16(0), u8(2), u8(0), u32(300), u32(20)}));
}

TEST_P(Xi1, XtestDrivesANamedDeviceAndItsStateShows)
{
    select(mouse, XCB_INPUT_DEVICE_BUTTON_PRESS);
    client.send(client.opcode_of("XTEST"), XCB_TEST_FAKE_INPUT,
                {u8(first_event + XCB_INPUT_DEVICE_BUTTON_PRESS), u8(3), raw(std::string(29, '\0')), u8(mouse)});
    const Message press = client.receive();
    EXPECT_EQ(press.number(1, 1), 3);
    EXPECT_EQ(press.number(31, 1), mouse);
    EXPECT_EQ(ask(XCB_INPUT_QUERY_DEVICE_STATE, {u8(mouse)}).bytes.substr(32, 5),
              client.encode({u8(1), u8(36), u8(3), u8(0), u8(1 << 3)}));
}

TEST_P(Xi1, FeedbacksAreChangedAndReadBack)
{
    client.send(opcode, XCB_INPUT_CHANGE_FEEDBACK_CONTROL,
                {u32(7), u8(mouse), u8(1), u16(0), u8(1), u8(0), u16(12), u16(0), u16(5), u16(3), u16(9)});
    EXPECT_EQ(ask(XCB_INPUT_GET_FEEDBACK_CONTROL, {u8(mouse)}).bytes.substr(32),
              client.encode({u8(1), u8(0), u16(12), u16(0), u16(5), u16(3), u16(9)}));
}

TEST_P(Xi1, FocusIsFollowedByTheDevicesState)
{
    select(keyboard, XCB_INPUT_DEVICE_STATE_NOTIFY);
    client.send(opcode, XCB_INPUT_SET_DEVICE_FOCUS, {u32(client.root()), u32(0), u8(0), u8(keyboard)});
    const auto events = client.sync();
    ASSERT_EQ(events.size(), 2);
    EXPECT_EQ(events[0].number(1, 1), keyboard | 0x80);
    EXPECT_EQ(events[1].kind(), first_event + XCB_INPUT_DEVICE_KEY_STATE_NOTIFY);
    EXPECT_EQ(ask(XCB_INPUT_GET_DEVICE_FOCUS, {u8(keyboard)}).number(8, 4), client.root());
}

TEST_P(Xi1, PropertiesKeepTheirUnitsAndAreAnnounced)
{
    select(mouse, XCB_INPUT_DEVICE_PROPERTY_NOTIFY);
    const Message event = ask(XCB_INPUT_CHANGE_DEVICE_PROPERTY, {u32(XCB_ATOM_WM_NAME), u32(XCB_ATOM_INTEGER),
                                                                 u8(mouse), u8(16), u8(0), u8(0), u32(1), u16(0x1234)});
    EXPECT_EQ(event.number(8, 4), XCB_ATOM_WM_NAME);
    const Client other{server};
    const auto reply = REPLY(other, input_xi_get_property, mouse, false, XCB_ATOM_WM_NAME, 0, 0, 1);
    EXPECT_EQ(*reinterpret_cast<const std::uint16_t*>(reply.get() + 1), 0x1234);
}

TEST_P(Xi1, Xi2MasksAreBytesInEitherOrder)
{
    client.send(opcode, XCB_INPUT_XI_SELECT_EVENTS,
                {u32(client.root()), u16(1), u16(0), u16(master_pointer), u16(1), u8(1 << XCB_INPUT_BUTTON_RELEASE)});
    ASSERT_THAT(client.sync(), IsEmpty());
    const Client other{server};
    other.button(1, true);
    other.button(1, false);
    const Message release = client.receive();
    EXPECT_EQ(release.number(8, 2), XCB_INPUT_BUTTON_RELEASE);
    EXPECT_EQ(release.number(32, 4), 320 << 16);
    EXPECT_EQ(release.number(80, 1), 1 << 1);
}

class Xi2 : public testing::Test {
protected:
    Server server{{"-r"}};
    XiClient client{server.display()};
};

/// Returns the modifiers that were refused.
std::vector<std::uint32_t> grab_key_with(const Client& client, std::uint32_t key,
                                         const std::vector<std::uint32_t>& modifiers)
{
    const std::uint32_t mask = XCB_INPUT_XI_EVENT_MASK_KEY_PRESS;
    const auto reply = REPLY(client, input_xi_passive_grab_device, XCB_CURRENT_TIME, client.root(), XCB_NONE, key,
                             XCB_INPUT_DEVICE_ALL_MASTER, modifiers.size(), 1, XCB_INPUT_GRAB_TYPE_KEYCODE,
                             XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC, false, &mask, modifiers.data());
    std::vector<std::uint32_t> refused;
    for (const auto& info : std::span{xcb_input_xi_passive_grab_device_modifiers(reply.get()), reply->num_modifiers})
        refused.push_back(info.modifiers);
    return refused;
}

TEST_F(Xi2, APassiveGrabGetsTheModifiersThatAreFree)
{
    const XiClient other{server.display()};
    ASSERT_THAT(grab_key_with(other, 38, {XCB_MOD_MASK_SHIFT}), IsEmpty());
    EXPECT_THAT(grab_key_with(client, 38, {XCB_MOD_MASK_SHIFT, 0, XCB_INPUT_MODIFIER_MASK_ANY}),
                ElementsAre(XCB_MOD_MASK_SHIFT, XCB_INPUT_MODIFIER_MASK_ANY));
    EXPECT_THAT(grab_key_with(other, 38, {0, XCB_MOD_MASK_CONTROL}), ElementsAre(0));
    client.key(38, true);
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_KEY_PRESS));
}

TEST(PassiveGrabs, CountAsTheirClientsMemoryOnlyWhileTheyCanBeSetOff)
{
    const Server server{{"-maxmemory", "1"}};
    const XiClient client{server.display()};
    const std::vector<std::uint32_t> repeated(60'000);
    for (const std::uint32_t key : {38, 1000})
        EXPECT_THAT(grab_key_with(client, key, repeated), IsEmpty());

    std::vector<xcb_window_t> windows(50);
    std::ranges::generate(windows, [&] { return client.create_window({0, 0, 1, 1}); });
    const auto grab_button = [&](xcb_window_t window, int button) {
        return ERROR_OF(client, grab_button, false, window, 0, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC, XCB_NONE,
                        XCB_NONE, button, 0);
    };
    int error = 0;
    for (const xcb_window_t window : windows)
        for (int button = 1; button < 256 && error == 0; ++button)
            error = grab_button(window, button);
    EXPECT_EQ(error, XCB_ALLOC);
    xcb_ungrab_button(client, XCB_BUTTON_INDEX_ANY, windows.front(), XCB_MOD_MASK_ANY);
    EXPECT_EQ(grab_button(windows.back(), 1), 0);
}

TEST_F(Xi2, ASecondMasterPairHasItsOwnPointerAndFocus)
{
    client.select_xi(client.root(), XCB_INPUT_DEVICE_ALL, {XCB_INPUT_HIERARCHY});
    ASSERT_EQ(server.run({"xinput", "create-master", "second"}).status, 0);
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_HIERARCHY));

    const Client second{server};
    xcb_input_xi_set_client_pointer(second, XCB_NONE, 8);
    second.move_pointer({11, 12});
    xcb_set_input_focus(second, XCB_INPUT_FOCUS_NONE, XCB_NONE, XCB_CURRENT_TIME);
    EXPECT_EQ(REPLY(second, query_pointer, second.root())->root_x, 11);
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->root_x, 320);
    EXPECT_EQ(REPLY(client, get_input_focus)->focus, XCB_INPUT_FOCUS_POINTER_ROOT);

    second.button(1, true);
    REPLY(second, grab_keyboard, false, second.root(), XCB_CURRENT_TIME, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_SYNC);
    second.key(38, true);
    ASSERT_EQ(server.run({"xinput", "remove-master", "8"}).status, 0);
    EXPECT_EQ(REPLY(second, query_pointer, second.root())->root_x, 320);
}

TEST_F(Xi2, AGrabbedSlaveIsHandedOnWhenItsMasterIsRemoved)
{
    ASSERT_EQ(server.run({"sh", "-c", "xinput create-master second && xinput reattach 6 8"}).status, 0);
    REPLY(client, input_xi_grab_device, client.root(), XCB_CURRENT_TIME, XCB_NONE, mouse, 1, 1, false, 0, nullptr);
    ASSERT_EQ(server.run({"xinput", "remove-master", "8", "AttachToMaster", "2", "3"}).status, 0);
    xcb_input_xi_ungrab_device(client, XCB_CURRENT_TIME, mouse);
    const auto reply = REPLY(client, input_xi_query_device, mouse);
    EXPECT_EQ(xcb_input_xi_query_device_infos_iterator(reply.get()).data->attachment, master_pointer);
}

TEST_F(Xi2, RemovingAMasterThawsWhatItsGrabFroze)
{
    ASSERT_EQ(server.run({"sh", "-c", "xinput create-master second && xinput disable 8"}).status, 0);
    client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS);
    REPLY(client, input_grab_device, client.root(), XCB_CURRENT_TIME, 0, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_SYNC, false,
          8, nullptr);
    client.key(38, true);
    ASSERT_THAT(client.event_codes(), IsEmpty());
    const xcb_input_remove_master_t change{XCB_INPUT_HIERARCHY_CHANGE_TYPE_REMOVE_MASTER, 3, 8,
                                           XCB_INPUT_CHANGE_MODE_FLOAT};
    xcb_input_xi_change_hierarchy(client, 1, reinterpret_cast<const xcb_input_hierarchy_change_t*>(&change));
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_KEY_PRESS));
}

TEST_F(Xi2, TheLongestNameOfAMasterLeavesTheListOfDevicesSound)
{
    ASSERT_EQ(server.run({"xinput", "create-master", std::string(65535, 'n')}).status, 0);
    const auto reply = REPLY(client, input_xi_query_device, 11);
    ASSERT_TRUE(reply);
    const auto* info = xcb_input_xi_query_device_infos_iterator(reply.get()).data;
    EXPECT_TRUE(std::string_view(xcb_input_xi_device_info_name(info), info->name_len).ends_with("n XTEST keyboard"));
}

TEST_F(Xi2, RawEventsPassOtherClientsGrabs)
{
    client.select_xi(client.root(), XCB_INPUT_DEVICE_ALL_MASTER, {XCB_INPUT_RAW_BUTTON_PRESS, XCB_INPUT_BUTTON_PRESS});
    const Client grabber{server};
    REPLY(grabber, grab_pointer, false, grabber.root(), 0, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_ASYNC, XCB_NONE, XCB_NONE,
          XCB_CURRENT_TIME);
    grabber.button(1, true);
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_RAW_BUTTON_PRESS));
}

TEST_F(Xi2, AGrabbedSlaveLeavesItsMasterAlone)
{
    const std::uint32_t mask = XCB_INPUT_XI_EVENT_MASK_MOTION;
    ASSERT_EQ(REPLY(client, input_xi_grab_device, client.root(), XCB_CURRENT_TIME, XCB_NONE, xtest_pointer, 1, 1, false,
                    1, &mask)
                  ->status,
              0);
    client.move_pointer({5, 5});
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_MOTION));
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->root_x, 320);
    xcb_input_xi_ungrab_device(client, XCB_CURRENT_TIME, xtest_pointer);
    client.move_pointer({6, 6});
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->root_x, 6);
}

TEST_F(Xi2, AnEnterGrabLastsWhileThePointerIsInside)
{
    const xcb_window_t window = client.show_window({0, 0, 50, 50});
    client.grab_passively(window, XCB_INPUT_GRAB_TYPE_ENTER, XCB_INPUT_GRAB_MODE_22_ASYNC,
                          {XCB_INPUT_ENTER, XCB_INPUT_LEAVE, XCB_INPUT_BUTTON_PRESS});
    client.move_pointer({10, 10});
    client.button(1, true);
    client.button(1, false);
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_ENTER, XCB_INPUT_BUTTON_PRESS));
    client.move_pointer({100, 100});
    EXPECT_EQ(client.events().back().bytes[18], XCB_INPUT_NOTIFY_MODE_PASSIVE_UNGRAB);
    client.button(1, true);
    EXPECT_THAT(client.xi_types(), IsEmpty());
}

TEST(Xi1Grab, ItCanFreezeEveryOtherDevice)
{
    const Server server;
    const Client client{server};
    client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS);
    ASSERT_EQ(REPLY(client, input_grab_device, client.root(), XCB_CURRENT_TIME, 0, XCB_GRAB_MODE_ASYNC,
                    XCB_GRAB_MODE_SYNC, false, mouse, nullptr)
                  ->status,
              XCB_GRAB_STATUS_SUCCESS);
    client.key(38, true);
    client.key(38, false);
    EXPECT_THAT(client.event_codes(), IsEmpty());
    xcb_input_allow_device_events(client, XCB_CURRENT_TIME, XCB_INPUT_DEVICE_INPUT_MODE_ASYNC_OTHER_DEVICES, mouse);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_KEY_PRESS));
}

TEST_F(Xi2, SelectionsThatOverlapGiveAnEventOnce)
{
    const XiClient other{server.display()};
    for (const int device : {master_pointer, int{XCB_INPUT_DEVICE_ALL_MASTER}}) {
        client.select_xi(client.root(), device, {XCB_INPUT_MOTION});
        other.select_xi(client.root(), device, {XCB_INPUT_MOTION});
    }
    client.move_pointer({5, 5});
    EXPECT_THAT(client.xi_types(), ElementsAre(XCB_INPUT_MOTION));
    EXPECT_THAT(other.xi_types(), ElementsAre(XCB_INPUT_MOTION));
}

TEST_F(Xi2, BadSelectionsAreRefused)
{
    const xcb_window_t window = client.create_window({0, 0, 1, 1});
    EXPECT_EQ(client.select_xi(window, master_pointer, {XCB_INPUT_HIERARCHY}), XCB_VALUE);
    EXPECT_EQ(client.select_xi(window, master_pointer, {XCB_INPUT_RAW_MOTION}), XCB_VALUE);
    EXPECT_EQ(client.select_xi(window, master_pointer, {XCB_INPUT_TOUCH_BEGIN}), XCB_VALUE);
    EXPECT_EQ(client.select_xi(window, master_pointer, {40}), XCB_VALUE);
    const std::vector touch{XCB_INPUT_TOUCH_BEGIN, XCB_INPUT_TOUCH_UPDATE, XCB_INPUT_TOUCH_END};
    EXPECT_EQ(client.select_xi(window, XCB_INPUT_DEVICE_ALL, touch), 0);
    EXPECT_EQ(XiClient{server.display()}.select_xi(window, master_pointer, touch), XCB_ACCESS);
}

} // namespace
} // namespace test
