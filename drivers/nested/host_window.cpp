#include "drivers/nested/host_window.hpp"

#include "render/software/convert.hpp"

#include <xcb/render.h>

namespace drivers {
namespace {

/// Gathers what a program draws for one frame.
constexpr std::chrono::milliseconds repaint_delay{4};

constexpr std::uint32_t host_events =
    XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
    XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_POINTER_MOTION |
    XCB_EVENT_MASK_ENTER_WINDOW | XCB_EVENT_MASK_FOCUS_CHANGE | XCB_EVENT_MASK_KEYMAP_STATE;

xcb_render_pictformat_t find_argb_format(const Host& host)
{
    constexpr std::string_view name = "RENDER";
    const HostReply<xcb_query_extension_reply_t> extension{
        xcb_query_extension_reply(host, xcb_query_extension(host, name.size(), name.data()), nullptr)};
    if (!extension || !extension->present)
        return XCB_NONE;
    xcb_discard_reply(host, xcb_render_query_version(host, 0, 11).sequence);
    const HostReply<xcb_render_query_pict_formats_reply_t> reply{
        xcb_render_query_pict_formats_reply(host, xcb_render_query_pict_formats(host), nullptr)};
    if (reply)
        for (const auto& format : std::span{xcb_render_query_pict_formats_formats(reply.get()), reply->num_formats})
            if (format.depth == 32 && format.direct.alpha_mask == 0xff && format.direct.alpha_shift == 24 &&
                format.direct.red_shift == 16)
                return format.id;
    return XCB_NONE;
}

xcb_cursor_t create_host_cursor(Host& host, const dix::CursorImage& image, xcb_render_pictformat_t format)
{
    const xcb_pixmap_t pixmap = xcb_generate_id(host);
    const xcb_gcontext_t gc = xcb_generate_id(host);
    const xcb_render_picture_t picture = xcb_generate_id(host);
    const xcb_cursor_t cursor = xcb_generate_id(host);
    xcb_create_pixmap(host, 32, pixmap, host.screen().root, image.pixels.size().width, image.pixels.size().height);
    xcb_create_gc(host, gc, pixmap, 0, nullptr);
    host.put_image(pixmap, gc, image.pixels, {});
    xcb_render_create_picture(host, picture, pixmap, format, 0, nullptr);
    xcb_render_create_cursor(host, cursor, picture, image.hotspot.x, image.hotspot.y);
    xcb_render_free_picture(host, picture);
    xcb_free_gc(host, gc);
    xcb_free_pixmap(host, pixmap);
    return cursor;
}

} // namespace

HostWindow::HostWindow(os::EventLoop& loop, Host& host, const ScreenFormat& format, const std::string& title)
    : MemoryDisplay{format},
      host_{host},
      window_{xcb_generate_id(host)},
      gc_{xcb_generate_id(host)},
      delete_window_{host.atom("WM_DELETE_WINDOW")},
      cursor_format_{find_argb_format(host)},
      window_size_{format.size},
      scheduler_{loop, *this, MemoryDisplay::framebuffer(), repaint_delay},
      events_{host.event_received.subscribe(std::bind_front(&HostWindow::on_event, this))}
{
    const std::uint32_t values[] = {host.screen().black_pixel, XCB_GRAVITY_NORTH_WEST, host_events};
    xcb_create_window(host, XCB_COPY_FROM_PARENT, window_, host.screen().root, 0, 0, format.size.width,
                      format.size.height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
                      XCB_CW_BACK_PIXEL | XCB_CW_BIT_GRAVITY | XCB_CW_EVENT_MASK, values);
    xcb_create_gc(host, gc_, window_, 0, nullptr);
    introduce(title);
    xcb_map_window(host, window_);
    host.flush();
}

void HostWindow::introduce(const std::string& title)
{
    using namespace std::string_view_literals;
    const auto set = [&](xcb_atom_t name, xcb_atom_t type, const auto& value) {
        xcb_change_property(host_, XCB_PROP_MODE_REPLACE, window_, name, type, 8 * sizeof value[0], value.size(),
                            value.data());
    };
    set(XCB_ATOM_WM_NAME, XCB_ATOM_STRING, title);
    set(XCB_ATOM_WM_CLASS, XCB_ATOM_STRING, "xebec\0Xebec\0"sv);
    // Only the first hint is given: that the window takes keyboard input.
    set(XCB_ATOM_WM_HINTS, XCB_ATOM_WM_HINTS, std::array<std::uint32_t, 9>{1, 1});
    set(host_.atom("WM_PROTOCOLS"), XCB_ATOM_ATOM, std::array{delete_window_});
}

void HostWindow::on_event(int type, const xcb_generic_event_t& event)
{
    if (type == XCB_EXPOSE) {
        const auto& area = reinterpret_cast<const xcb_expose_event_t&>(event);
        damage(render::Box::at({area.x, area.y}, {area.width, area.height}));
    } else if (type == XCB_CONFIGURE_NOTIFY) {
        const auto& geometry = reinterpret_cast<const xcb_configure_notify_event_t&>(event);
        const render::Size size{geometry.width, geometry.height};
        if (std::exchange(window_size_, size) != size)
            changed.emit(size);
    } else if (type == XCB_DESTROY_NOTIFY ||
               (type == XCB_CLIENT_MESSAGE &&
                reinterpret_cast<const xcb_client_message_event_t&>(event).data.data32[0] == delete_window_)) {
        closed.emit();
    }
}

bool HostWindow::commit(const Frame& frame)
{
    const render::Region area = frame.damage & frame.buffer.bounds();
    for (const render::Box& box : area.boxes()) {
        render::Buffer pixels{box.size(), host_.screen().root_depth};
        render::transfer(frame.buffer, -box.corner(), pixels, pixels.bounds());
        host_.put_image(window_, gc_, pixels, box.corner());
    }
    host_.flush();
    presented.emit(os::Clock::now());
    return true;
}

void HostWindow::set_cursor(std::shared_ptr<const dix::CursorImage> image)
{
    if (cursor_format_ == XCB_NONE)
        return;
    const dix::CursorImage transparent{{{1, 1}, 32}};
    const xcb_cursor_t cursor = create_host_cursor(host_, image ? *image : transparent, cursor_format_);
    xcb_change_window_attributes(host_, window_, XCB_CW_CURSOR, &cursor);
    xcb_free_cursor(host_, cursor);
    host_.flush();
}

dix::DisplayAbilities HostWindow::abilities()
{
    const dix::DisplayAbilities any = MemoryDisplay::abilities();
    return {any.smallest, any.largest};
}

std::vector<dix::Connector> HostWindow::connectors() const
{
    return {{.name = "window",
             .is_connected = true,
             .modes = modes(window_size_),
             .is_primary = true,
             .is_sized_by_mode = true}};
}

void HostWindow::resize(render::Size size)
{
    MemoryDisplay::resize(size);
    if (size == window_size_)
        return;
    const std::int32_t values[] = {size.width, size.height};
    xcb_configure_window(host_, window_, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, values);
    host_.flush();
}

} // namespace drivers
