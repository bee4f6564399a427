// Prints the XInput 2 events that reach the root window, one a line, after a line that says "listening":
//   motion 0 at 512,384 axes 0=512 1=384 from 6
// With --times, each line ends in the event's time.

#include "os/handle.hpp"

#include <array>
#include <cstdlib>
#include <map>

#include <fmt/core.h>
#include <xcb/xinput.h>

namespace {

constexpr int pinch_begin = 27;
constexpr int swipe_begin = 30;

const std::map<int, const char*> event_names{
    {XCB_INPUT_KEY_PRESS, "key"},
    {XCB_INPUT_KEY_RELEASE, "key-up"},
    {XCB_INPUT_BUTTON_PRESS, "press"},
    {XCB_INPUT_BUTTON_RELEASE, "release"},
    {XCB_INPUT_MOTION, "motion"},
    {XCB_INPUT_RAW_MOTION, "raw"},
    {XCB_INPUT_TOUCH_BEGIN, "touch"},
    {XCB_INPUT_TOUCH_UPDATE, "touch-move"},
    {XCB_INPUT_TOUCH_END, "touch-end"},
    {pinch_begin, "pinch"},
    {pinch_begin + 1, "pinch-move"},
    {pinch_begin + 2, "pinch-end"},
    {swipe_begin, "swipe"},
    {swipe_begin + 1, "swipe-move"},
    {swipe_begin + 2, "swipe-end"},
};

std::string describe_device_event(const xcb_input_button_press_event_t* event)
{
    auto text = fmt::format("{} at {},{} axes", event->detail, event->root_x >> 16, event->root_y >> 16);
    const xcb_input_fp3232_t* value = xcb_input_button_press_axisvalues(event);
    for (int axis = 0; axis < 32; ++axis)
        if (*xcb_input_button_press_valuator_mask(event) >> axis & 1)
            text += fmt::format(" {}={}", axis, value++->integral);
    return fmt::format("{} from {}", text, event->sourceid);
}

std::string describe(const xcb_ge_generic_event_t* event)
{
    if (event->event_type >= swipe_begin) {
        const auto* swipe = reinterpret_cast<const xcb_input_gesture_swipe_begin_event_t*>(event);
        return fmt::format("{} by {},{}", swipe->detail, swipe->delta_x >> 16, swipe->delta_y >> 16);
    }
    if (event->event_type >= pinch_begin) {
        const auto* pinch = reinterpret_cast<const xcb_input_gesture_pinch_begin_event_t*>(event);
        return fmt::format("{} scale {:.1f}", pinch->detail, pinch->scale / 65536.0);
    }
    if (event->event_type == XCB_INPUT_RAW_MOTION) {
        const auto* raw = reinterpret_cast<const xcb_input_raw_motion_event_t*>(event);
        return fmt::format("{} measured {}", xcb_input_raw_button_press_axisvalues(raw)->integral,
                           xcb_input_raw_button_press_axisvalues_raw(raw)->integral);
    }
    return describe_device_event(reinterpret_cast<const xcb_input_button_press_event_t*>(event));
}

} // namespace

int main(int argc, char** argv)
try {
    const bool prints_times = argc > 1 && argv[1] == std::string_view{"--times"};
    const os::Handle<xcb_connection_t, xcb_disconnect> owner{xcb_connect(nullptr, nullptr)};
    xcb_connection_t* connection = owner.get();
    if (xcb_connection_has_error(connection))
        return 1;
    xcb_discard_reply(connection, xcb_input_xi_query_version(connection, 2, 4).sequence);
    struct {
        xcb_input_event_mask_t head{XCB_INPUT_DEVICE_ALL_MASTER, 2};
        std::array<std::uint32_t, 2> mask{};
    } selection;
    for (const auto& [type, name] : event_names)
        selection.mask.at(type / 32) |= 1U << type % 32;
    const xcb_window_t root = xcb_setup_roots_iterator(xcb_get_setup(connection)).data->root;
    if (xcb_request_check(connection, xcb_input_xi_select_events_checked(connection, root, 1, &selection.head)))
        return 1;
    std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
    fmt::print("listening\n");
    while (const os::Handle<xcb_generic_event_t, std::free> event{xcb_wait_for_event(connection)}) {
        const auto* generic = reinterpret_cast<const xcb_ge_generic_event_t*>(event.get());
        if (event->response_type == XCB_GE_GENERIC)
            fmt::print("{} {}{}\n", event_names.at(generic->event_type), describe(generic),
                       prints_times
                           ? fmt::format(" {}", reinterpret_cast<const xcb_input_raw_motion_event_t*>(generic)->time)
                           : "");
    }
} catch (const std::exception&) {
    return 1;
}
