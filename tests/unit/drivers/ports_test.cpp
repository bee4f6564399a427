#include "input/device/source.hpp"
#include "input/xi/xi.hpp"
#include "tests/support/xinput.hpp"
#include "tests/unit/inner_server.hpp"
#include "tests/unit/plain_display.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

using input::Phase;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr int begin = XCB_INPUT_TOUCH_BEGIN;
constexpr int update = XCB_INPUT_TOUCH_UPDATE;
constexpr int end = XCB_INPUT_TOUCH_END;
constexpr int ownership = XCB_INPUT_TOUCH_OWNERSHIP;
constexpr int masters = XCB_INPUT_DEVICE_ALL_MASTER;
constexpr int master_pointer = 2;

std::uint32_t word_at(const Event& event, std::size_t offset)
{
    std::uint32_t word = 0;
    std::memcpy(&word, &event.bytes.at(offset), sizeof word);
    return word;
}

/// The test is the server's driver: touch, gestures and smooth scrolling are beyond XTEST.
class Ports : public testing::Test {
public:
    ~Ports() override
    {
        with_server([&] { port_.reset(); });
    }

protected:
    void with_server(const std::function<void()>& action)
    {
        server_.between_turns([&](input::Input&) { action(); });
    }

    void plug(input::DeviceDescription description)
    {
        server_.between_turns([&](input::Input& input) { port_ = input.plug(description); });
    }

    void touch(Phase phase, int slot = 0, double x = 0.1)
    {
        with_server([&] { port_->touch(phase, slot, x, 0.1); });
    }

    void press_with_xtest(int button)
    {
        server_.between_turns(
            [&](input::Input& input) { press_button(*input.core_pointer().test_slave, button, true); });
    }

    std::string display() const { return server_.display(); }
    std::unique_ptr<input::Port>& port() { return port_; }

private:
    static void install(extensions::Context& context)
    {
        input::install_xinput(context.input);
        context.server.requests.advertise(x::xinput::protocol);
    }

    PlainDisplay screen_;
    InnerServer server_{screen_, install};
    std::unique_ptr<input::Port> port_;
};

TEST_F(Ports, XtestCanPressEveryButtonOfAMouseThatIsPluggedIn)
{
    const Client client{display()};
    client.select(client.root(), XCB_EVENT_MASK_BUTTON_PRESS);
    press_with_xtest(12);
    plug({.name = "mouse", .buttons = 12});
    press_with_xtest(13);
    EXPECT_THAT(client.events(), IsEmpty());
    EXPECT_EQ(REPLY(client, get_pointer_mapping)->map_len, 12);
    press_with_xtest(12);
    EXPECT_EQ(client.wait_for_event(XCB_BUTTON_PRESS).as<xcb_button_press_event_t>().detail, 12);
}

class Touch : public Ports {
protected:
    Touch() { plug({.name = "touchscreen", .touches = 5}); }

    /// Reads the grabber's events up to now, and returns the ID of the touch that the first is about.
    std::uint32_t touch_id() const { return word_at(grabber.events().at(0), 16); }

    int decide(std::uint32_t id, int mode) const
    {
        return ERROR_OF(grabber, input_xi_allow_events, XCB_CURRENT_TIME, master_pointer, mode, id, grabber.root());
    }

    void grab_touches() const
    {
        grabber.grab_passively(grabber.root(), XCB_INPUT_GRAB_TYPE_TOUCH_BEGIN, XCB_INPUT_GRAB_MODE_22_TOUCH,
                               {begin, update, end});
    }

    XiClient grabber{display()};
    XiClient client{display()};
    xcb_window_t window = client.show_window({0, 0, 100, 100});
};

TEST_F(Touch, EachFingerIsASequenceThatStaysWithItsWindow)
{
    client.select_xi(window, masters, {begin, update, end});
    touch(Phase::begin, 0);
    touch(Phase::begin, 1);
    touch(Phase::update, 1, 0.9);
    touch(Phase::end, 1);
    const auto events = client.events();
    ASSERT_EQ(events.size(), 4);
    EXPECT_LT(word_at(events[0], 16), word_at(events[1], 16));
    EXPECT_EQ(word_at(events[0], 56), XCB_INPUT_TOUCH_EVENT_FLAGS_TOUCH_EMULATING_POINTER);
    EXPECT_EQ(word_at(events[1], 56), 0);
    EXPECT_EQ(word_at(events[2], 24), window);
    EXPECT_EQ(word_at(events[3], 32), 180 << 16);
}

TEST_F(Touch, TheFirstFingerIsButton1ToACoreClient)
{
    client.select(window, XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_BUTTON_1_MOTION);
    touch(Phase::begin, 0);
    touch(Phase::begin, 1);
    touch(Phase::update, 0, 0.2);
    touch(Phase::end, 1);
    touch(Phase::end, 0);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_PRESS, XCB_MOTION_NOTIFY, XCB_BUTTON_RELEASE));
    EXPECT_EQ(REPLY(client, query_pointer, window)->win_x, 40);
}

TEST_F(Touch, ARejectedTouchIsToldAgainToTheNextInLine)
{
    grab_touches();
    client.select_xi(window, masters, {begin, update, end});
    touch(Phase::begin);
    touch(Phase::update);
    const auto id = touch_id();
    EXPECT_THAT(client.xi_types(), IsEmpty());
    EXPECT_EQ(decide(id + 1, XCB_INPUT_EVENT_MODE_REJECT_TOUCH), XCB_VALUE);
    EXPECT_EQ(decide(id, XCB_INPUT_EVENT_MODE_REJECT_TOUCH), 0);
    touch(Phase::end);
    EXPECT_THAT(grabber.xi_types(), ElementsAre(end));
    EXPECT_THAT(client.xi_types(), ElementsAre(begin, update, end));
}

TEST_F(Touch, ARejectedTouchThatHasEndedStillClicks)
{
    grab_touches();
    client.select(window, XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE);
    touch(Phase::begin);
    touch(Phase::end);
    EXPECT_THAT(client.events(), IsEmpty());
    decide(touch_id(), XCB_INPUT_EVENT_MODE_REJECT_TOUCH);
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_BUTTON_PRESS, XCB_BUTTON_RELEASE));
}

TEST_F(Touch, AClientThatFollowsOwnershipHearsEarlyAndLearnsTheOutcome)
{
    grab_touches();
    client.select_xi(window, masters, {begin, update, end, ownership});
    for (const bool accepted : {true, false}) {
        touch(Phase::begin);
        touch(Phase::end);
        const auto early = client.events();
        ASSERT_EQ(early.size(), 2);
        EXPECT_TRUE(word_at(early[1], 56) & XCB_INPUT_TOUCH_EVENT_FLAGS_TOUCH_PENDING_END);
        decide(touch_id(), accepted ? XCB_INPUT_EVENT_MODE_ACCEPT_TOUCH : XCB_INPUT_EVENT_MODE_REJECT_TOUCH);
        EXPECT_EQ(client.xi_types(), (accepted ? std::vector{end} : std::vector{ownership, end}));
    }
}

TEST_F(Touch, AWindowManagersReplayPassesTheTouchOn)
{
    xcb_grab_button(grabber, false, window, XCB_EVENT_MASK_BUTTON_PRESS, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_ASYNC,
                    XCB_NONE, XCB_NONE, 1, XCB_MOD_MASK_ANY);
    grabber.sync();
    client.select_xi(window, masters, {begin, update, end});
    touch(Phase::begin);
    touch(Phase::end);
    EXPECT_THAT(grabber.event_codes(), ElementsAre(XCB_BUTTON_PRESS));
    EXPECT_THAT(client.xi_types(), IsEmpty());
    xcb_allow_events(grabber, XCB_ALLOW_REPLAY_POINTER, XCB_CURRENT_TIME);
    grabber.sync();
    EXPECT_THAT(client.xi_types(), ElementsAre(begin, end));
    EXPECT_EQ(REPLY(client, query_pointer, window)->mask, 0);
}

TEST_F(Touch, AnOwnerThatGoesAwayHasRejectedIt)
{
    grab_touches();
    client.select_xi(window, masters, {begin, update, end});
    touch(Phase::begin);
    xcb_kill_client(client, grabber.create_window({0, 0, 1, 1}));
    EXPECT_THAT(client.xi_types(), ElementsAre(begin));
    with_server([&] { port().reset(); });
    EXPECT_THAT(client.xi_types(), ElementsAre(end));
}

TEST_F(Ports, AGestureGoesWholeToOneClient)
{
    plug({.name = "touchpad", .gesture_fingers = 4});
    constexpr int pinch = 27;
    constexpr int swipe = 30;
    const XiClient client{display()};
    const XiClient grabber{display()};
    client.select_xi(client.root(), masters, {pinch, pinch + 1, pinch + 2, swipe, swipe + 1, swipe + 2});
    grabber.grab_passively(grabber.root(), XCB_INPUT_GRAB_TYPE_GESTURE_SWIPE_BEGIN, XCB_INPUT_GRAB_MODE_22_ASYNC,
                           {swipe, swipe + 1, swipe + 2});
    with_server([&] {
        for (const auto kind : {input::GestureKind::swipe, input::GestureKind::pinch})
            for (const Phase phase : {Phase::begin, Phase::update, Phase::end})
                port()->gesture(kind, phase, 3, {.dx = 2, .scale = 1.5});
    });
    EXPECT_THAT(grabber.xi_types(), ElementsAre(swipe, swipe + 1, swipe + 2));
    const auto events = client.events();
    ASSERT_EQ(events.size(), 3);
    EXPECT_THAT((std::vector{word_at(events[1], 16), word_at(events[1], 48), word_at(events[1], 64)}),
                ElementsAre(3, 2 << 16, 3 << 15));
}

TEST_F(Ports, SmoothScrollingAndWheelButtonsEmulateEachOther)
{
    plug({.name = "mouse", .scrolls = true});
    const XiClient client{display()};
    client.select_xi(client.root(), masters, {XCB_INPUT_MOTION, XCB_INPUT_BUTTON_PRESS});
    with_server([&] {
        port()->scroll(input::ScrollAxis::vertical, 0.5);
        port()->scroll(input::ScrollAxis::vertical, 0.5);
        port()->button(4, true);
    });
    const auto events = client.events();
    ASSERT_EQ(events.size(), 5);
    const auto flags_and_value = [](const Event& event) {
        return std::pair{word_at(event, 56) != 0, word_at(event, event.bytes[8] == XCB_INPUT_MOTION ? 120 : 16)};
    };
    EXPECT_EQ(flags_and_value(events[1]), std::pair(false, 120U));
    EXPECT_EQ(flags_and_value(events[2]), std::pair(true, 5U));
    EXPECT_EQ(flags_and_value(events[3]), std::pair(true, 0U));
    EXPECT_EQ(flags_and_value(events[4]), std::pair(false, 4U));
}

TEST_F(Ports, LettingGoCancelsAGesture)
{
    plug({.name = "touchpad", .gesture_fingers = 4});
    constexpr int swipe = 30;
    const XiClient client{display()};
    client.select_xi(client.root(), masters, {swipe, swipe + 1, swipe + 2});
    with_server([&] {
        port()->gesture(input::GestureKind::swipe, Phase::begin, 3, {});
        port()->let_go();
        port()->gesture(input::GestureKind::swipe, Phase::update, 3, {});
    });
    EXPECT_THAT(client.xi_types(), ElementsAre(swipe, swipe + 2));
}

TEST_F(Ports, ADriverDecidesWhatItsPropertiesCanBe)
{
    using Property = input::DriverProperty;
    const auto up_to_one = [](std::span<const double> values) {
        return values.size() == 1 && !(values[0] > 1) ? Property::Verdict::accepted : Property::Verdict::invalid;
    };
    plug({.name = "mouse",
          .properties = {{"Speed", Property::Type::reals, {0.25}, up_to_one}, {"Fact", Property::Type::reals, {1}}}});
    const XiClient client{display()};
    constexpr int mouse = 6;
    const xcb_atom_t speed = REPLY(client, intern_atom, true, 5, "Speed")->atom;
    const auto set = [&](xcb_atom_t name, float value, const char* type = "FLOAT", int mode = XCB_PROP_MODE_REPLACE) {
        return ERROR_OF(client, input_xi_change_property, mouse, mode, 32, name, client.atom(type), 1, &value);
    };
    const auto read = [&] {
        const auto reply = REPLY(client, input_xi_get_property, mouse, false, speed, XCB_ATOM_ANY, 0, 1);
        return *static_cast<const float*>(xcb_input_xi_get_property_items(reply.get()));
    };
    EXPECT_EQ(read(), 0.25);
    EXPECT_EQ(set(speed, 0.5), 0);
    EXPECT_EQ(set(speed, 2), XCB_VALUE);
    EXPECT_EQ(set(speed, NAN), XCB_VALUE);
    EXPECT_EQ(set(speed, 0, "INTEGER"), XCB_MATCH);
    EXPECT_EQ(set(speed, 0, "FLOAT", XCB_PROP_MODE_APPEND), XCB_VALUE);
    EXPECT_EQ(set(client.atom("Fact"), 1), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, input_xi_delete_property, mouse, speed), XCB_ACCESS);
    EXPECT_EQ(read(), 0.5);
}

TEST_F(Ports, ADeviceStartsAsItsDescriptionSays)
{
    const XiClient client{display()};
    client.select(client.root(), XCB_EVENT_MASK_BUTTON_PRESS);
    plug({.name = "floating", .floats = true});
    with_server([&] { port()->button(1, true); });
    EXPECT_THAT(client.events(), IsEmpty());

    plug({.name = "tablet",
          .form = input::PointerForm::absolute,
          .transform = {0.5, 0, 0.5, 0, 1, 0, 0, 0, 1},
          .button_map = {3}});
    with_server([&] {
        port()->move_to(0.5, 0.5);
        port()->button(1, true);
    });
    const auto press = client.events().at(0).as<xcb_button_press_event_t>();
    EXPECT_THAT((std::vector<int>{press.detail, press.root_x, press.root_y}), ElementsAre(3, 150, 50));
}

TEST_F(Ports, UnpluggingReleasesWhatWasHeld)
{
    plug({.name = "keyboard", .kind = input::DeviceKind::keyboard});
    const XiClient client{display()};
    client.select(client.root(), XCB_EVENT_MASK_KEY_RELEASE);
    with_server([&] {
        port()->key(50, true);
        port().reset();
    });
    EXPECT_THAT(client.event_codes(), ElementsAre(XCB_KEY_RELEASE));
    EXPECT_EQ(REPLY(client, query_pointer, client.root())->mask, 0);
}

} // namespace
} // namespace test
