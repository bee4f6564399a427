#include "src/xebecctl/commands.hpp"

#include <poll.h>
#include <xcb/damage.h>

namespace xebecctl {

WaitResult wait_still(const Display& display, const Stillness& wanted)
{
    const auto now = [start = std::chrono::steady_clock::now()] {
        return Seconds{std::chrono::steady_clock::now() - start};
    };
    const render::Box area = wanted.area.value_or(render::Box{0, 0, INT_MAX, INT_MAX});
    if (!area.overlaps(display.bounds()))
        throw std::runtime_error{"that area is outside the screen"};
    display.require(xcb_damage_id);
    display.reply(xcb_damage_query_version_reply, xcb_damage_query_version(display, 1, 1), "DAMAGE does not work");
    const int notify_code = xcb_get_extension_data(display, &xcb_damage_id)->first_event + XCB_DAMAGE_NOTIFY;

    // Between two subtractions the server reports each pixel once, so a busy program causes few events.
    const xcb_damage_damage_t damage = xcb_generate_id(display);
    const auto subtract = [&] {
        display.check(xcb_damage_subtract_checked(display, damage, XCB_NONE, XCB_NONE), "cannot watch the screen");
    };
    const auto take_events = [&] {
        render::Box drawn;
        while (const Owned<xcb_generic_event_t> event{xcb_poll_for_queued_event(display)}) {
            const xcb_rectangle_t& part = reinterpret_cast<const xcb_damage_notify_event_t&>(*event).area;
            if (event->response_type == notify_code)
                drawn = drawn.bounding_box(render::Box::at({part.x, part.y}, {part.width, part.height}) & area);
        }
        return drawn;
    };
    // A new damage object reports all of its window.
    xcb_damage_create(display, damage, display.root(), XCB_DAMAGE_REPORT_LEVEL_DELTA_RECTANGLES);
    subtract();
    take_events();

    WaitResult result;
    for (Seconds still_since = now();;) {
        // The round trip brings in all drawing up to `asked`, even if this process has not run for a while.
        const Seconds asked = now();
        subtract();
        result.waited = now();
        if (const render::Box drawn = take_events(); !drawn.empty()) {
            result.last_drawn = drawn;
            still_since = result.waited;
        }
        result.is_still = asked - still_since >= wanted.duration;
        if (result.is_still || (result.waited >= wanted.timeout && !result.last_drawn.empty()))
            return result;
        constexpr int milliseconds_between_looks = 10;
        ::poll(nullptr, 0, milliseconds_between_looks);
    }
}

} // namespace xebecctl
