#include "drivers/nested/host.hpp"

#include "dix/screen/visual.hpp"
#include "os/log.hpp"
#include "render/software/image.hpp"

namespace drivers {
namespace {

int type_of(const xcb_generic_event_t& event)
{
    return event.response_type & 0x7f;
}

/// Auto-repeat is a release and a press of one key at one time.
bool is_repeat(const xcb_generic_event_t& first, const xcb_generic_event_t& second)
{
    const auto& release = reinterpret_cast<const xcb_key_release_event_t&>(first);
    const auto& press = reinterpret_cast<const xcb_key_press_event_t&>(second);
    return type_of(first) == XCB_KEY_RELEASE && type_of(second) == XCB_KEY_PRESS && release.detail == press.detail &&
           release.time == press.time;
}

bool has_our_pixels(const xcb_setup_t& setup, const xcb_screen_t& screen)
{
    const int depth = screen.root_depth;
    const std::span formats{xcb_setup_pixmap_formats(&setup), setup.pixmap_formats_len};
    const auto format = std::ranges::find(formats, depth, &xcb_format_t::depth);
    if (depth <= 8 || format == formats.end() || format->bits_per_pixel != render::bits_per_pixel(depth) ||
        format->scanline_pad != 32 || setup.image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST)
        return false;
    for (auto depths = xcb_screen_allowed_depths_iterator(&screen); depths.rem; xcb_depth_next(&depths))
        for (const xcb_visualtype_t& visual : std::span{xcb_depth_visuals(depths.data), depths.data->visuals_len})
            if (visual.visual_id == screen.root_visual)
                return visual.red_mask == dix::visuals_for_screen(depth).front().masks[0];
    return false;
}

} // namespace

Host::Host(os::EventLoop& loop) : after_writing_{loop, [this] { read_events(); }}
{
    const char* name = std::getenv("DISPLAY");
    if (!name || !*name)
        throw std::runtime_error{"-backend nested needs an X server to show its window on, but DISPLAY is not set"};
    int number = 0;
    connection_.reset(xcb_connect(name, &number));
    if (xcb_connection_has_error(*this))
        throw std::runtime_error{fmt::format("-backend nested: cannot connect to the X server {}; check DISPLAY and "
                                             "XAUTHORITY",
                                             name)};
    auto screens = xcb_setup_roots_iterator(xcb_get_setup(*this));
    while (number-- > 0)
        xcb_screen_next(&screens);
    screen_ = screens.data;
    if (!has_our_pixels(*xcb_get_setup(*this), *screen_))
        throw std::runtime_error{fmt::format("-backend nested: {} does not have the usual TrueColor pixels", name)};
    watch_.emplace(loop, xcb_get_file_descriptor(*this), [this](os::Readiness) { read_events(); });
}

xcb_atom_t Host::atom(std::string_view name) const
{
    const HostReply<xcb_intern_atom_reply_t> reply{
        xcb_intern_atom_reply(*this, xcb_intern_atom(*this, false, name.size(), name.data()), nullptr)};
    return reply ? reply->atom : xcb_atom_t{XCB_ATOM_NONE};
}

std::string Host::root_property(std::string_view name) const
{
    const auto cookie = xcb_get_property(*this, false, screen_->root, atom(name), XCB_ATOM_ANY, 0, 1024);
    const HostReply<xcb_get_property_reply_t> reply{xcb_get_property_reply(*this, cookie, nullptr)};
    if (!reply)
        return {};
    return {static_cast<const char*>(xcb_get_property_value(reply.get())),
            static_cast<std::size_t>(xcb_get_property_value_length(reply.get()))};
}

void Host::put_image(xcb_drawable_t drawable, xcb_gcontext_t gc, const render::Buffer& image, render::Point corner)
{
    // Every server takes requests of 256 KiB, which is two of the longest rows.
    constexpr std::size_t longest_data = (256 << 10) - 64;
    const auto [width, height] = image.size();
    const std::size_t stride = render::padded_stride(width, image.depth());
    const int most_rows = std::clamp(static_cast<int>(longest_data / stride), 1, height);
    std::vector<std::uint8_t> data(most_rows * stride);
    for (int y = 0; y < height; y += most_rows) {
        const int rows = std::min(most_rows, height - y);
        render::read_z_image(image, {0, y, width, y + rows}, ~render::Pixel{0}, std::span{data}.first(rows * stride));
        xcb_put_image(*this, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, gc, width, rows, static_cast<std::int16_t>(corner.x),
                      static_cast<std::int16_t>(corner.y + y), 0, image.depth(), rows * stride, data.data());
    }
}

void Host::flush()
{
    xcb_flush(*this);
    after_writing_.start({});
}

void Host::read_events()
{
    std::vector<HostReply<xcb_generic_event_t>> events;
    while (HostReply<xcb_generic_event_t> event{xcb_poll_for_event(*this)}) {
        if (!events.empty() && is_repeat(*events.back(), *event))
            events.pop_back();
        else
            events.push_back(std::move(event));
    }
    for (const auto& event : events)
        event_received.emit(type_of(*event), *event);
    if (watch_ && xcb_connection_has_error(*this)) {
        os::log::error("the X server that showed this one has gone");
        watch_.reset();
        lost.emit();
    }
}

} // namespace drivers
