#include "tests/differential/input_probe.hpp"

#include <gtest/gtest.h>
#include <xcb/xfixes.h>

namespace test::device_probes {
namespace {

using namespace device_id;

constexpr int missing_device = 99;

void select_xi2(InputProbe& probe, const Client& client, xcb_window_t window, int device, std::uint32_t events)
{
    const struct {
        xcb_input_event_mask_t head;
        std::uint32_t events;
    } mask{{static_cast<xcb_input_device_id_t>(device), 1}, events};
    PROBE(probe, client, input_xi_select_events, window, 1, &mask.head);
}

TEST(Devices, Versions)
{
    InputProbe::expect_same([](InputProbe& probe) {
        for (const auto& [major, minor] : {std::pair{2, 0}, {2, 1}, {2, 2}, {2, 4}, {2, 9}, {3, 0}, {1, 5}}) {
            for (const int second_minor : {0, 2, 3}) {
                const Client& client = probe.connect();
                PROBE(probe, client, input_xi_query_version, major, minor);
                PROBE(probe, client, input_xi_query_version, 2, second_minor);
            }
        }
        const Client& client = probe.connect();
        PROBE(probe, client, input_get_extension_version, 15, "XInputExtension");
    });
}

TEST(Devices, Queries)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        // The last two devices are named after their server.
        PROBE(probe, client, input_list_input_devices).cut(300);
        for (const int device : {core_pointer, core_keyboard, xtest_pointer, xtest_keyboard, missing_device}) {
            PROBE(probe, client, input_xi_query_device, device);
            PROBE(probe, client, input_query_device_state, device);
            PROBE(probe, client, input_list_device_properties, device);
            PROBE(probe, client, input_xi_list_properties, device);
        }
        for (const int device : {0, 1, 2, 3, 4, 5, 6, 7, missing_device}) {
            // Every other byte of the classes is an event's code.
            PROBE(probe, client, input_open_device, device).ignore(33, 1).ignore(35, 1).ignore(37, 1).ignore(39, 1);
            // Xvfb leaves the padding of a pointer's feedback and of a control uninitialised.
            PROBE(probe, client, input_get_feedback_control, device).ignore(36, device % 2 == 0 ? 2 : 0);
            for (int control = 1; control <= XCB_INPUT_DEVICE_CONTROL_ABS_AREA; ++control)
                PROBE(probe, client, input_get_device_control, control, device)
                    .ignore(control == XCB_INPUT_DEVICE_CONTROL_ENABLE ? 37 : 38, 3);
            PROBE(probe, client, input_get_device_button_mapping, device);
            PROBE(probe, client, input_get_device_modifier_mapping, device);
            PROBE(probe, client, input_get_device_key_mapping, device, 38, 2);
            PROBE(probe, client, input_get_device_focus, device).ignore(12, 4);
            PROBE(probe, client, input_xi_get_focus, device);
            PROBE(probe, client, input_xi_query_pointer, client.root(), device);
            if (device != keyboard) // Xvfb's has no bell.
                PROBE(probe, client, input_device_bell, device, 0, 0, 50);
            PROBE(probe, client, input_close_device, device);
        }
        const xcb_window_t own = client.create_window({0, 0, 1, 1});
        for (const xcb_window_t window : {0U, own, own + 1}) {
            for (const int device : {core_keyboard, mouse})
                PROBE(probe, client, input_xi_set_client_pointer, window, device);
            PROBE(probe, client, input_xi_get_client_pointer, window);
        }
    });
}

TEST(Devices, Properties)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        select_xi2(probe, client, client.root(), XCB_INPUT_DEVICE_ALL, XCB_INPUT_XI_EVENT_MASK_PROPERTY);
        const xcb_atom_t name = client.atom("Mine");
        for (const int mode : {XCB_PROP_MODE_REPLACE, XCB_PROP_MODE_APPEND, XCB_PROP_MODE_PREPEND})
            PROBE(probe, client, input_xi_change_property, mouse, mode, 8, name, XCB_ATOM_STRING, 3 + mode, "abcdefgh");
        PROBE(probe, client, input_xi_change_property, mouse, XCB_PROP_MODE_APPEND, 16, name, XCB_ATOM_STRING, 2,
              "abcd");
        for (const auto& [offset, length] : {std::pair{0, 1}, {1, 9}, {4, 1}}) {
            PROBE(probe, client, input_xi_get_property, mouse, false, name, XCB_ATOM_ANY, offset, length);
            PROBE(probe, client, input_get_device_property, name, XCB_ATOM_STRING, offset, length, mouse, false);
        }
        for (const int length : {1, 9, 9})
            PROBE(probe, client, input_xi_get_property, mouse, true, name, XCB_ATOM_ANY, 0, length);
        for (const char* each : {"Mine", "Device Enabled", "Coordinate Transformation Matrix", "XTEST Device"}) {
            PROBE(probe, client, input_xi_get_property, xtest_pointer, false, client.atom(each), XCB_ATOM_ANY, 0, 99);
            PROBE(probe, client, input_xi_delete_property, xtest_pointer, client.atom(each));
        }
    });
}

TEST(Devices, HierarchyChanges)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        select_xi2(probe, client, client.root(), XCB_INPUT_DEVICE_ALL, XCB_INPUT_XI_EVENT_MASK_HIERARCHY);
        for (const std::string change : {"create-master second", "reattach 6 8", "float 7", "reattach 7 9",
                                         "remove-master 8 AttachToMaster 2 3", "disable 7", "enable 7"}) {
            probe.run("xinput " + change);
            PROBE(probe, client, input_list_input_devices).cut(80);
        }
    });
}

TEST(Devices, EventsOfSlavesAndMasters)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        const xcb_window_t window = client.show_window({100, 100, 200, 200});
        // All from DeviceChanged to RawMotion.
        select_xi2(probe, client, client.root(), XCB_INPUT_DEVICE_ALL, 0x3fffe);
        select_xi2(probe, client, window, XCB_INPUT_DEVICE_ALL, 0x780);
        probe.move(10, 10);
        for (const auto& [x, y] : {std::pair{5, 5}, {3, 0}, {0, 3}, {0, 0}, {-99, 0}})
            probe.move(x, y, true);
        probe.tap(66);
        probe.fake(XCB_BUTTON_PRESS, 1);
        probe.move(150, 150);
        probe.fake(XCB_BUTTON_RELEASE, 1);
        probe.click(4);
        probe.fake(XCB_BUTTON_RELEASE, 4);
        probe.fake(XCB_KEY_RELEASE, 38);
        PROBE(probe, client, input_xi_set_focus, window, XCB_CURRENT_TIME, core_keyboard);
        PROBE(probe, client, warp_pointer, XCB_NONE, client.root(), 0, 0, 0, 0, 50, 50);
        PROBE(probe, client, input_xi_warp_pointer, XCB_NONE, window, 0, 0, 0, 0, 0x108000, 0x100000, core_pointer);
        PROBE(probe, client, input_xi_query_pointer, window, core_pointer);
        PROBE(probe, client, input_xi_get_selected_events, window);
    });
}

TEST(Devices, AFloatingPointerHasItsOwnCrossings)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        const xcb_window_t window = client.show_window({0, 0, 100, 100});
        select_xi2(probe, client, window, XCB_INPUT_DEVICE_ALL, 0x1f0); // Buttons, motion and crossings.
        const std::uint32_t events = 0x1f0;
        PROBE(probe, client, input_xi_grab_device, window, XCB_CURRENT_TIME, XCB_NONE, xtest_pointer,
              XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC, false, 1, &events);
        probe.move(10, 10);
        probe.click(1);
        probe.move(200, 200);
        PROBE(probe, client, query_pointer, client.root());
    });
}

TEST(Devices, PassiveGrabsAndTheirErrors)
{
    InputProbe::expect_same([](InputProbe& probe) {
        constexpr int key = 40;
        constexpr int of_key = XCB_INPUT_GRAB_TYPE_KEYCODE;
        constexpr std::uint32_t events = XCB_INPUT_XI_EVENT_MASK_KEY_PRESS | XCB_INPUT_XI_EVENT_MASK_BUTTON_RELEASE;
        const Client& client = probe.connect_modern();
        const Client& rival = probe.connect_modern();
        const auto grab = [&](const Client& who, int device, int type, int detail, int mode, std::uint32_t modifiers) {
            PROBE(probe, who, input_xi_passive_grab_device, XCB_CURRENT_TIME, who.root(), XCB_NONE, detail, device, 1,
                  1, type, mode, XCB_GRAB_MODE_ASYNC, false, &events, &modifiers);
        };
        for (const std::uint32_t modifiers : {0U, 1U, 0x100U, 0x8000U, 0x80000000U}) {
            grab(client, core_keyboard, of_key, key, XCB_GRAB_MODE_ASYNC, modifiers);
            grab(rival, XCB_INPUT_DEVICE_ALL_MASTER, of_key, key, XCB_GRAB_MODE_ASYNC, 1);
            probe.tap(key);
            PROBE(probe, client, input_xi_passive_ungrab_device, client.root(), key, core_keyboard, 1, of_key,
                  &modifiers);
        }
        for (const int device : {core_pointer, xtest_pointer, missing_device})
            grab(client, device, of_key, key, XCB_GRAB_MODE_ASYNC, 0);
        for (const int type : {int{XCB_INPUT_GRAB_TYPE_ENTER}, int{XCB_INPUT_GRAB_TYPE_TOUCH_BEGIN}, 9})
            grab(client, core_pointer, type, 1, XCB_GRAB_MODE_ASYNC, 0);
        for (const int mode : {9, 1, 2}) {
            grab(client, core_pointer, XCB_INPUT_GRAB_TYPE_BUTTON, 1, mode, 0);
            probe.click(1);
        }
    });
}

TEST(Devices, PointerBarriers)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect_modern();
        REPLY(client, xfixes_query_version, 5, 0);
        select_xi2(probe, client, client.root(), XCB_INPUT_DEVICE_ALL_MASTER,
                   XCB_INPUT_XI_EVENT_MASK_BARRIER_HIT | XCB_INPUT_XI_EVENT_MASK_BARRIER_LEAVE |
                       XCB_INPUT_XI_EVENT_MASK_MOTION);
        const xcb_xfixes_barrier_t barrier = client.new_id();
        for (const int far_x : {105, 100})
            PROBE(probe, client, xfixes_create_pointer_barrier, barrier, client.root(), 100, 0, far_x, 200, 0, 0,
                  nullptr);
        probe.move(90, 50);
        for (const auto& [x, y] : {std::pair{20, 3}, {20, 0}, {0, 5}})
            probe.move(x, y, true);
        const xcb_input_barrier_release_pointer_info_t release{
            .deviceid = core_pointer, .barrier = barrier, .eventid = 1};
        PROBE(probe, client, input_xi_barrier_release_pointer, 1, &release);
        for (const int x : {20, -50, 30})
            probe.move(x, 0, true);
        probe.move(10, 50);
    });
}

TEST(Devices, EventsOfVersionOne)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = probe.connect();
        std::vector<xcb_input_event_class_t> classes;
        for (const int event : {XCB_INPUT_DEVICE_BUTTON_PRESS, XCB_INPUT_DEVICE_BUTTON_RELEASE,
                                XCB_INPUT_DEVICE_MOTION_NOTIFY, XCB_INPUT_DEVICE_MAPPING_NOTIFY})
            classes.push_back(xtest_pointer << 8 | probe.xi_code(event));
        for (const int event : {XCB_INPUT_DEVICE_KEY_PRESS, XCB_INPUT_DEVICE_KEY_RELEASE, XCB_INPUT_DEVICE_FOCUS_IN,
                                XCB_INPUT_DEVICE_FOCUS_OUT})
            classes.push_back(xtest_keyboard << 8 | probe.xi_code(event));
        PROBE(probe, client, input_select_extension_event, client.root(), classes.size(), classes.data());
        probe.move(10, 10);
        probe.move(3, 3, true);
        probe.tap(38);
        const std::uint8_t left_handed[] = {3, 2, 1};
        PROBE(probe, client, input_set_device_button_mapping, xtest_pointer, 3, left_handed);
        probe.click(1);
        for (const xcb_window_t focus : {client.show_window({0, 0, 50, 50}), 1U, 0U, client.root()})
            PROBE(probe, client, input_set_device_focus, focus, XCB_CURRENT_TIME, XCB_INPUT_FOCUS_NONE, xtest_keyboard);
    });
}

} // namespace
} // namespace test::device_probes
