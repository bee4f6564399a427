#include "tests/differential/input_probe.hpp"

#include <numeric>

#include <gtest/gtest.h>
#include <xcb/record.h>
#include <xcb/xtest.h>

namespace test::core_probes {
namespace {

constexpr std::uint32_t device_events = XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
                                        XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                                        XCB_EVENT_MASK_POINTER_MOTION;
constexpr int spare_key = 200;

TEST(CoreInput, WhichLoneLettersGetBothCases)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect();
        std::array<xcb_keysym_t, 128> symbols{};
        // The older sets up to Greek, Latin-9, and the Unicode keysyms up to Armenian.
        for (const auto& [first, end] : {std::pair{0, 0x800}, {0x1380, 0x1400}, {0x1000000, 0x1000600}}) {
            for (int start = first; start < end; start += std::ssize(symbols)) {
                std::iota(symbols.begin(), symbols.end(), start);
                PROBE(probe, client, change_keyboard_mapping, symbols.size(), 120, 1, symbols.data());
                PROBE(probe, client, get_keyboard_mapping, 120, symbols.size());
            }
        }
    });
}

TEST(CoreInput, KeyboardMappingsAndControls)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect();
        PROBE(probe, client, get_keyboard_mapping, 8, 248);
        PROBE(probe, client, get_keyboard_mapping, 255, 2);
        // The mappings get wider as they go, because Xebec's never narrows.
        for (const auto& symbols : std::vector<std::vector<xcb_keysym_t>>{{'a', 'b'},
                                                                          {0xffb1, '1'},
                                                                          {'A', 'A'},
                                                                          {0x100043f, 0x100041f},
                                                                          {'a', 0, 'b'},
                                                                          {0, 0, 'b'},
                                                                          {1, 2, 3, 4, 5, 6}}) {
            PROBE(probe, client, change_keyboard_mapping, 1, spare_key, symbols.size(), symbols.data());
            PROBE(probe, client, get_keyboard_mapping, spare_key, 1);
        }
        for (const auto& [shift, lock] : {std::pair<xcb_keycode_t, xcb_keycode_t>{50, 50}, {7, 66}, {62, 0}}) {
            const std::array<xcb_keycode_t, 8> keys{shift, lock, 37, 64, 77, 0, 133, 92};
            PROBE(probe, client, set_modifier_mapping, 1, keys.data());
            PROBE(probe, client, get_modifier_mapping);
        }
        constexpr std::uint32_t key_repeat = XCB_KB_KEY | XCB_KB_AUTO_REPEAT_MODE;
        const std::pair<std::uint32_t, std::array<int, 2>> changes[] = {
            {XCB_KB_BELL_PERCENT | XCB_KB_BELL_PITCH, {70, 300}},
            {XCB_KB_BELL_PERCENT, {-1}},
            {XCB_KB_KEY_CLICK_PERCENT, {101}},
            {XCB_KB_LED | XCB_KB_LED_MODE, {3, XCB_LED_MODE_ON}},
            {XCB_KB_LED, {3}},
            {key_repeat, {38, XCB_AUTO_REPEAT_MODE_OFF}},
            {key_repeat, {62, XCB_AUTO_REPEAT_MODE_DEFAULT}},
            {XCB_KB_AUTO_REPEAT_MODE, {XCB_AUTO_REPEAT_MODE_OFF}},
        };
        for (const auto& [mask, values] : changes) {
            PROBE(probe, client, change_keyboard_control, mask, values.data());
            PROBE(probe, client, get_keyboard_control);
        }
    });
}

TEST(CoreInput, PointerMappingsAndControls)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect();
        client.select(client.root(), device_events);
        for (const auto& map : std::vector<InputProbe::Bytes>{{3, 2, 1},
                                                              {1, 1, 3, 4, 5, 6, 7, 8, 9, 10},
                                                              {0, 0, 3, 4, 5, 6, 7, 8, 9, 99},
                                                              {3, 2, 1, 4, 5, 6, 7, 8, 9, 10}}) {
            PROBE(probe, client, set_pointer_mapping, map.size(), map.data());
            PROBE(probe, client, get_pointer_mapping);
            probe.click(1);
            probe.click(10);
        }
        for (const int value : {5, -1, 0, -2}) {
            PROBE(probe, client, change_pointer_control, value, value, value, true, true);
            PROBE(probe, client, get_pointer_control);
            PROBE(probe, client, input_get_feedback_control, device_id::mouse).ignore(36, 2);
            probe.move(20, 20, true);
        }
        // Xvfb's history lags one motion behind, so only a time without motion is asked about.
        for (const xcb_window_t window : {client.root(), client.new_id()})
            PROBE(probe, client, get_motion_events, window, 1, 2);
    });
}

TEST(CoreInput, AKeyHasThePlaceThatAFrozenPointerHasMovedTo)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect();
        client.select(client.root(), device_events);
        PROBE(probe, client, grab_pointer, false, client.root(), 0, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_ASYNC, XCB_NONE,
              XCB_NONE, XCB_CURRENT_TIME);
        probe.move(20, 30);
        probe.tap(38);
        PROBE(probe, client, query_pointer, client.root());
    });
}

TEST(Xtest, FakesAndTheirErrors)
{
    InputProbe::expect_same([](InputProbe& probe) {
        // To a client without XKB, Xvfb announces a new mapping whenever another keyboard types.
        const Client& client = probe.connect_modern();
        client.select(client.root(), device_events);
        PROBE(probe, client, test_get_version, 2, 1);
        for (const int type : {XCB_KEY_PRESS, XCB_KEY_RELEASE, XCB_BUTTON_PRESS, XCB_BUTTON_RELEASE, XCB_FOCUS_IN})
            for (const int detail : {0, 7, 10, 10, 12})
                probe.fake(type, detail);
        for (const bool is_relative : {false, true})
            for (const auto& [x, y] : {std::pair{5, 5}, {5, 5}, {0, 0}, {0, 7}, {-50, 9999}})
                probe.move(x, y, is_relative);
        for (const int device : {2, 3, 4, 5, 6, 7, 99})
            for (int event = XCB_INPUT_DEVICE_KEY_PRESS; event <= XCB_INPUT_DEVICE_MOTION_NOTIFY; ++event)
                probe.fake(probe.xi_code(event), event <= XCB_INPUT_DEVICE_KEY_RELEASE ? 38 : 3, device);

        const xcb_window_t window = client.create_window({0, 0, 1, 1});
        for (const xcb_window_t each : {client.root(), window, window + 1}) {
            PROBE(probe, client, test_fake_input, XCB_MOTION_NOTIFY, false, 0, each, 9, 9, 0);
            for (const xcb_cursor_t cursor : {0U, 1U, window})
                PROBE(probe, client, test_compare_cursor, each, cursor);
        }
    });
}

TEST(Record, DeviceEvents)
{
    InputProbe::expect_same([](InputProbe& probe) {
        constexpr int end_of_data = 5;
        const Client& client = probe.connect();
        const Client recorder{probe.display()};
        const xcb_record_context_t context = client.new_id();
        const xcb_record_client_spec_t everyone = XCB_RECORD_CS_ALL_CLIENTS;
        const xcb_record_range_t range{.device_events = {XCB_KEY_PRESS, 127}};
        PROBE(probe, client, record_query_version, 1, 13);
        PROBE(probe, client, record_get_context, context);
        PROBE(probe, client, record_create_context, context, 0, 1, 1, &everyone, &range);
        PROBE(probe, client, record_get_context, context);
        const auto stream = xcb_record_enable_context(recorder, context);
        const auto next = [&] {
            return Owned<xcb_record_enable_context_reply_t>{xcb_record_enable_context_reply(recorder, stream, nullptr)};
        };
        ASSERT_TRUE(next());

        probe.move(9, 9);
        probe.fake(XCB_KEY_PRESS, 50);
        probe.click(1);
        probe.fake(XCB_KEY_RELEASE, 50);
        PROBE(probe, client, warp_pointer, XCB_NONE, client.root(), 0, 0, 0, 0, 50, 50);
        const std::uint8_t left_handed[] = {3, 2, 1, 4, 5, 6, 7, 8, 9, 10};
        PROBE(probe, client, set_pointer_mapping, sizeof left_handed, left_handed);
        probe.click(1);
        PROBE(probe, client, record_disable_context, context);
        for (auto reply = next(); reply && reply->category != end_of_data; reply = next()) {
            const std::uint8_t* data = xcb_record_enable_context_data(reply.get());
            for (std::size_t at = 0; at < 4 * reply->length; at += 32)
                probe.note_event({data + at, data + at + 32});
        }
    });
}

} // namespace
} // namespace test::core_probes
