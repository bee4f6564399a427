#include "tests/support/client.hpp"

#include "tests/support/wait.hpp"

#include <xcb/xcbext.h>
#include <xcb/xtest.h>

namespace test {
namespace {

std::optional<Event> next_event(xcb_connection_t* connection)
{
    const Owned<xcb_generic_event_t> event{xcb_poll_for_event(connection)};
    if (!event)
        return std::nullopt;
    const auto* first = reinterpret_cast<const std::uint8_t*>(event.get());
    Event copy{{first, first + 32}};
    if (copy.code() == XCB_GE_GENERIC) {
        const auto* rest = first + sizeof(xcb_generic_event_t);
        copy.bytes.insert(copy.bytes.end(), rest, rest + 4 * copy.as<xcb_ge_generic_event_t>().length);
    }
    return copy;
}

} // namespace

Client::Client(const std::string& display, std::string cookie)
{
    std::string name = "MIT-MAGIC-COOKIE-1";
    xcb_auth_info_t shown{static_cast<int>(name.size()), name.data(), static_cast<int>(cookie.size()), cookie.data()};
    connection_.reset(
        xcb_connect_to_display_with_auth_info(display.c_str(), cookie.empty() ? nullptr : &shown, nullptr));
    if (xcb_connection_has_error(*this))
        throw std::runtime_error{"cannot connect to " + display};
}

const xcb_screen_t& Client::screen(int index) const
{
    auto screens = xcb_setup_roots_iterator(xcb_get_setup(*this));
    for (int i = 0; i < index; ++i)
        xcb_screen_next(&screens);
    return *screens.data;
}

xcb_atom_t Client::atom(const std::string& name) const
{
    return REPLY(*this, intern_atom, false, name.size(), name.data())->atom;
}

bool Client::sync() const
{
    return REPLY(*this, get_input_focus) != nullptr;
}

int Client::error_of(xcb_void_cookie_t cookie) const
{
    const Owned<xcb_generic_error_t> error{xcb_request_check(*this, cookie)};
    if (xcb_connection_has_error(*this))
        throw std::runtime_error{"the server closed the connection"};
    return error ? error->error_code : 0;
}

int Client::error_of_reply(unsigned sequence) const
{
    xcb_generic_error_t* raw_error = nullptr;
    const Owned<void> reply{xcb_wait_for_reply(*this, sequence, &raw_error)};
    const Owned<xcb_generic_error_t> error{raw_error};
    if (!reply && !error)
        throw std::runtime_error{"the server closed the connection"};
    return error ? error->error_code : 0;
}

std::vector<Event> Client::events() const
{
    sync();
    std::vector<Event> all;
    while (auto event = next_event(*this))
        all.push_back(std::move(*event));
    return all;
}

std::vector<int> Client::event_codes() const
{
    std::vector<int> codes;
    for (const Event& event : events())
        codes.push_back(event.code());
    return codes;
}

Event Client::wait_for_event(int code) const
{
    xcb_flush(*this);
    std::optional<Event> event;
    const auto arrived = [&] {
        while ((event = next_event(*this)))
            if (event->code() == code)
                return true;
        return false;
    };
    if (!eventually(arrived))
        throw std::runtime_error{"no event " + std::to_string(code) + " came"};
    return *event;
}

xcb_window_t Client::create_window(render::Box box, std::uint32_t background, std::uint32_t events,
                                   xcb_window_t parent) const
{
    const xcb_window_t window = new_id();
    const std::uint32_t values[] = {background, events};
    xcb_create_window(*this, 0, window, parent ? parent : root(), box.x1, box.y1, box.width(), box.height(), 0,
                      XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, values);
    sync();
    return window;
}

xcb_window_t Client::show_window(render::Box box, std::uint32_t background, std::uint32_t events,
                                 xcb_window_t parent) const
{
    const xcb_window_t window = create_window(box, background, events, parent);
    xcb_map_window(*this, window);
    sync();
    return window;
}

void Client::select(xcb_window_t window, std::uint32_t events) const
{
    xcb_change_window_attributes(*this, window, XCB_CW_EVENT_MASK, &events);
    sync();
}

void Client::fill(xcb_drawable_t drawable, render::Box box, std::uint32_t pixel) const
{
    const xcb_gcontext_t gc = new_id();
    const xcb_rectangle_t rectangle{static_cast<std::int16_t>(box.x1), static_cast<std::int16_t>(box.y1),
                                    static_cast<std::uint16_t>(box.width()), static_cast<std::uint16_t>(box.height())};
    xcb_create_gc(*this, gc, drawable, XCB_GC_FOREGROUND, &pixel);
    xcb_poly_fill_rectangle(*this, drawable, gc, 1, &rectangle);
    xcb_free_gc(*this, gc);
}

std::vector<std::uint32_t> Client::pixels(xcb_drawable_t drawable, render::Box box) const
{
    const auto image =
        REPLY(*this, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, box.x1, box.y1, box.width(), box.height(), ~0U);
    if (!image)
        throw std::runtime_error{"GetImage failed"};
    const auto* first = reinterpret_cast<const std::uint32_t*>(xcb_get_image_data(image.get()));
    std::vector<std::uint32_t> values{first, first + image->length};
    if (image->depth == 24)
        for (std::uint32_t& value : values)
            value &= 0xffffff;
    return values;
}

void Client::key(int keycode, bool down) const
{
    xcb_test_fake_input(*this, down ? XCB_KEY_PRESS : XCB_KEY_RELEASE, keycode, 0, XCB_NONE, 0, 0, 0);
    sync();
}

void Client::button(int number, bool down) const
{
    xcb_test_fake_input(*this, down ? XCB_BUTTON_PRESS : XCB_BUTTON_RELEASE, number, 0, XCB_NONE, 0, 0, 0);
    sync();
}

void Client::move_pointer(render::Point to) const
{
    xcb_test_fake_input(*this, XCB_MOTION_NOTIFY, false, 0, XCB_NONE, to.x, to.y, 0);
    sync();
}

} // namespace test
