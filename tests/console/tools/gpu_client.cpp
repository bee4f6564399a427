/// gpu_client CHECK [ARG...]: uses DRI3 and Present as a GPU's driver does, and says what is wrong. Its buffers are
/// pixmaps that it has the server export, so it needs no OpenGL.
#include "os/fd.hpp"
#include "tests/console/tools/present_window.hpp"

#include <array>
#include <functional>
#include <iostream>
#include <map>
#include <span>
#include <vector>

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/dri3.h>
#include <xcb/xcbext.h>
#include <xf86drm.h>

namespace {

using tools::Reply;
using tools::require;

constexpr std::uint32_t last_color = 0x00c080;

class GpuClient : public tools::PresentWindow {
public:
    GpuClient(int x, int width, int height) : PresentWindow{x, 0}, width_{width}, height_{height}
    {
        const std::array size{width, height};
        xcb_configure_window(connection, id, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size.data());
    }

    void check_buffers() const
    {
        for (const int depth : {16, 24, 32}) {
            const std::uint32_t color = 0x80123456 & ~0U >> (32 - depth);
            const Exported own = make_buffer(depth, color);
            const xcb_pixmap_t twin = xcb_generate_id(connection);
            require(import(twin, own, {.depth = depth}) == 0, "an exported buffer can be imported");
            require(pixel(twin, depth) == color, "it keeps its pixels at depth " + std::to_string(depth));
            fill(twin, color / 2);
            require(pixel(own.pixmap, depth) == color / 2, "both are the same memory");
        }
        const Exported own = make_buffer(24, 0);
        const xcb_pixmap_t id = xcb_generate_id(connection);
        require(import(id, own, {.rows = 30000}) == XCB_VALUE, "rows past the buffer's end are refused");
        require(import(id, own, {.stride = 4}) == XCB_VALUE, "a stride less than a row is refused");
        require(import(id, own, {.modifier = I915_FORMAT_MOD_Y_TILED_CCS}) == XCB_VALUE,
                "a foreign modifier is refused");
        require(import(id, own, {.depth = 8}) == XCB_VALUE, "depth 8 is refused");
        require(import(xcb_generate_id(connection), own, {.modifier = DRM_FORMAT_MOD_LINEAR}) == 0,
                "a linear buffer is taken even by a GPU without modifiers");
        Exported plain{.file = os::Fd{::memfd_create("plain", 0)}, .stride = own.stride};
        require(::ftruncate(plain.file.get(), 1 << 20) == 0 && import(id, plain, {}) == XCB_MATCH,
                "what is no dma-buf is refused");
    }

    void show_frame() const
    {
        present(make_buffer(24, last_color).pixmap, 0);
        next_completion();
    }

    /// Goes on until it is killed.
    void flip() const
    {
        const std::array pixmaps{make_buffer(24, last_color).pixmap, make_buffer(24, last_color).pixmap};
        present(pixmaps[0], XCB_PRESENT_OPTION_COPY);
        require(next_completion().mode == XCB_PRESENT_COMPLETE_MODE_COPY, "a client can ask for a copy");
        for (std::size_t frame = 0;; ++frame) {
            present(pixmaps.at(frame % 2), 0);
            const bool is_flipped = next_completion().mode == XCB_PRESENT_COMPLETE_MODE_FLIP;
            require(is_flipped || frame > 3, "a window that covers the monitor is flipped");
            if (frame == 3)
                std::cout << "flipped\n" << std::flush;
        }
    }

    void check_timing() const
    {
        const xcb_pixmap_t pixmap = make_buffer(24, last_color).pixmap;
        // The emulator can stall for a frame, so one success in many is all that is asked.
        for (int attempt = 0; attempt < 50; ++attempt) {
            fill(id, 0);
            const std::uint64_t target = frame(0).msc + 4;
            present(pixmap, 0, target);
            frame(target - 1);
            const bool is_drawn = pixel(id, 24) == last_color;
            xcb_present_notify_msc(connection, id, 0, 0, 0, 0);
            const auto first = next_completion();
            const auto second = next_completion();
            const auto shown = first.kind == XCB_PRESENT_COMPLETE_KIND_PIXMAP ? first : second;
            require(shown.msc >= target, "no frame is complete early");
            if (is_drawn && first.kind == XCB_PRESENT_COMPLETE_KIND_NOTIFY_MSC && first.msc == target - 1 &&
                shown.msc == target)
                return;
        }
        require(false, "a frame is drawn before its vblank, and complete at it");
    }

    void check_modifiers() const
    {
        using List = std::vector<std::uint64_t>;
        const auto lists = [&](xcb_window_t window) {
            const Reply<xcb_dri3_get_supported_modifiers_reply_t> reply{xcb_dri3_get_supported_modifiers_reply(
                connection, xcb_dri3_get_supported_modifiers(connection, window, 24, 32), nullptr)};
            const std::uint64_t* first = xcb_dri3_get_supported_modifiers_window_modifiers(reply.get());
            const std::uint64_t* second = first + reply->num_window_modifiers;
            return std::pair{List(first, second), List(second, second + reply->num_screen_modifiers)};
        };
        require(lists(id).second == List{I915_FORMAT_MOD_X_TILED, I915_FORMAT_MOD_Y_TILED},
                "the screen has the modifiers that the GPU draws with");
        require(lists(id).first == List{I915_FORMAT_MOD_X_TILED}, "the window has those that the plane takes too");
        xcb_dri3_set_drm_device_in_use(connection, id, 226, 200);
        require(lists(id).first.empty(), "but no tiles for another GPU");
        xcb_dri3_set_drm_device_in_use(connection, id, 226, 128);
        require(!lists(id).first.empty(), "and all again for the server's own");

        const xcb_pixmap_t pixmap = make_buffer(24, last_color).pixmap;
        present(pixmap, XCB_PRESENT_OPTION_SUBOPTIMAL);
        require(next_completion().mode == XCB_PRESENT_COMPLETE_MODE_SUBOPTIMAL_COPY, "another layout is suboptimal");
        present(pixmap, 0);
        require(next_completion().mode == XCB_PRESENT_COMPLETE_MODE_COPY,
                "but only for a client that understands that");
        const tools::PresentWindow small{0, 0};
        small.frame(0);
        require(lists(small.id).first.empty(), "a small window has no modifiers of its own");
    }

    void check_tearing() const
    {
        require(capabilities() & XCB_PRESENT_CAPABILITY_ASYNC, "the monitor can flip between vblanks");
        const std::array pixmaps{make_buffer(24, last_color).pixmap, make_buffer(24, last_color).pixmap};
        for (const xcb_pixmap_t pixmap : pixmaps) {
            present(pixmap, XCB_PRESENT_OPTION_ASYNC);
            require(next_completion().mode == XCB_PRESENT_COMPLETE_MODE_FLIP, "such a frame is flipped");
            frame(frame(0).msc + 3);
        }
    }

    void check_loans() const
    {
        const xcb_pixmap_t first = make_buffer(24, 0x800000).pixmap;
        const xcb_pixmap_t second = make_buffer(24, last_color).pixmap;
        const std::uint32_t context = xcb_generate_id(connection);
        xcb_present_select_input(connection, context, id, XCB_PRESENT_EVENT_MASK_IDLE_NOTIFY);
        xcb_special_event_t* idle_events = xcb_register_for_special_xge(connection, &xcb_present_id, context, nullptr);
        const auto next_idle = [&] {
            const Reply<xcb_generic_event_t> event{xcb_wait_for_special_event(connection, idle_events)};
            require(event != nullptr, "the server stays");
            return reinterpret_cast<const xcb_present_idle_notify_event_t*>(event.get())->pixmap;
        };
        const auto show = [&](xcb_pixmap_t pixmap) {
            present(pixmap, XCB_PRESENT_OPTION_ASYNC);
            return next_completion().mode;
        };
        require(show(first) == XCB_PRESENT_COMPLETE_MODE_FLIP, "a window's frame that waits for no vblank is lent");
        require(next_idle() == first, "it comes back though no other frame follows");
        fill(first, 0x000080);
        require(pixel(id, 24) == 0x800000, "and the window keeps its pixels");
        show(first);
        require(show(second) == XCB_PRESENT_COMPLETE_MODE_FLIP && next_idle() == first, "frames come back in order");
        require(pixel(id, 24) == last_color && next_idle() == second, "GetImage sees the latest");

        const tools::PresentWindow cover{0, 0};
        cover.frame(0);
        require(show(first) == XCB_PRESENT_COMPLETE_MODE_COPY && next_idle() == first,
                "a covered window's frame is copied");
        xcb_unregister_for_special_event(connection, idle_events);
    }

    void check_timelines() const
    {
        constexpr std::uint32_t syncobj_capability = 16;
        const Reply<xcb_dri3_query_version_reply_t> version{
            xcb_dri3_query_version_reply(connection, xcb_dri3_query_version(connection, 1, 9), nullptr)};
        require(version->minor_version == 4 && capabilities() & syncobj_capability, "timelines are offered");
        const Reply<xcb_dri3_open_reply_t> opened{
            xcb_dri3_open_reply(connection, xcb_dri3_open(connection, id, XCB_NONE), nullptr)};
        const int device = *xcb_dri3_open_reply_fds(connection, opened.get());
        std::uint32_t handle = 0;
        int file = -1;
        require(drmSyncobjCreate(device, 0, &handle) == 0 && drmSyncobjHandleToFD(device, handle, &file) == 0,
                "the client can make a syncobj");
        const std::uint32_t syncobj = xcb_generate_id(connection);
        require(send(xcb_dri3_id, 10, {syncobj, id}, ::memfd_create("plain", 0)) == XCB_VALUE,
                "another file is refused");
        require(send(xcb_dri3_id, 10, {syncobj, id}, file) == 0, "a syncobj is imported");

        const xcb_pixmap_t pixmap = make_buffer(24, last_color).pixmap;
        const auto present_synced = [&](std::uint32_t acquire, std::uint32_t release) {
            return send(xcb_present_id, 5,
                        {id, pixmap, 1, 0, 0, 0, 0, syncobj, syncobj, acquire, 0, release, 0, 0, 0, 0, 0, 0, 0, 0, 0});
        };
        require(present_synced(2, 1) == XCB_VALUE, "a release before the acquisition is refused");
        require(present_synced(1, 2) == 0, "a frame can wait for a point");
        require(frame(frame(0).msc + 3).kind == XCB_PRESENT_COMPLETE_KIND_NOTIFY_MSC && pixel(id, 24) != last_color,
                "it does wait");
        require(send(xcb_dri3_id, 11, {syncobj}) == 0 && send(xcb_dri3_id, 11, {syncobj}) == XCB_VALUE,
                "the ID can be freed meanwhile, once");
        std::uint64_t point = 1;
        drmSyncobjTimelineSignal(device, &handle, &point, 1);
        require(next_completion().serial == 1 && pixel(id, 24) == last_color,
                "it is shown when the point is signalled");
        ++point;
        require(drmSyncobjTimelineWait(device, &handle, &point, 1, INT64_MAX, DRM_SYNCOBJ_WAIT_FLAGS_WAIT_FOR_SUBMIT,
                                       nullptr) == 0,
                "and its release point is signalled");
    }

private:
    struct Exported {
        xcb_pixmap_t pixmap = XCB_NONE;
        os::Fd file;
        std::uint32_t stride = 0;
    };

    /// Zero stands for the buffer's own value.
    struct Layout {
        int depth = 24;
        int rows = 0;
        std::uint32_t stride = 0;
        std::uint64_t modifier = DRM_FORMAT_MOD_INVALID;
    };

    int error_of(xcb_void_cookie_t cookie) const
    {
        const Reply<xcb_generic_error_t> error{xcb_request_check(connection, cookie)};
        return error ? error->error_code : 0;
    }

    /// Sends a request that libxcb is too old to know, and returns its error's code.
    int send(xcb_extension_t& extension, std::uint8_t opcode, std::vector<std::uint32_t> words, int file = -1) const
    {
        words.insert(words.begin(), 0);
        std::array<iovec, 3> parts{{{}, {}, {words.data(), 4 * words.size()}}};
        const xcb_protocol_request_t request{1, &extension, opcode, 1};
        return error_of(
            {xcb_send_request_with_fds(connection, XCB_REQUEST_CHECKED, &parts[2], &request, file >= 0, &file)});
    }

    void fill(xcb_drawable_t drawable, std::uint32_t color) const
    {
        const xcb_gcontext_t gc = xcb_generate_id(connection);
        const xcb_rectangle_t all{0, 0, 4000, 4000};
        xcb_create_gc(connection, gc, drawable, XCB_GC_FOREGROUND, &color);
        xcb_poly_fill_rectangle(connection, drawable, gc, 1, &all);
        xcb_free_gc(connection, gc);
    }

    Exported make_buffer(int depth, std::uint32_t color) const
    {
        const xcb_pixmap_t pixmap = xcb_generate_id(connection);
        xcb_create_pixmap(connection, depth, pixmap, id, width_, height_);
        fill(pixmap, color);
        const Reply<xcb_dri3_buffers_from_pixmap_reply_t> reply{
            xcb_dri3_buffers_from_pixmap_reply(connection, xcb_dri3_buffers_from_pixmap(connection, pixmap), nullptr)};
        require(reply != nullptr, "a pixmap of depth " + std::to_string(depth) + " is exported");
        return {pixmap, os::Fd{*xcb_dri3_buffers_from_pixmap_reply_fds(connection, reply.get())},
                *xcb_dri3_buffers_from_pixmap_strides(reply.get())};
    }

    int import(xcb_pixmap_t pixmap, const Exported& buffer, const Layout& layout) const
    {
        const int file = ::dup(buffer.file.get());
        return error_of(xcb_dri3_pixmap_from_buffers_checked(
            connection, pixmap, id, 1, width_, layout.rows != 0 ? layout.rows : height_,
            layout.stride != 0 ? layout.stride : buffer.stride, 0, 0, 0, 0, 0, 0, 0, layout.depth,
            layout.depth == 24 ? 32 : layout.depth, layout.modifier, &file));
    }

    std::uint32_t pixel(xcb_drawable_t drawable, int depth) const
    {
        const Reply<xcb_get_image_reply_t> image{xcb_get_image_reply(
            connection, xcb_get_image(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, 5, 7, 1, 1, ~0U), nullptr)};
        require(image != nullptr, "a pixel can be read");
        return *reinterpret_cast<const std::uint32_t*>(xcb_get_image_data(image.get())) & ~0U >> (32 - depth);
    }

    void present(xcb_pixmap_t pixmap, std::uint32_t options, std::uint64_t msc = 0) const
    {
        xcb_present_pixmap(connection, id, pixmap, 0, XCB_NONE, XCB_NONE, 0, 0, XCB_NONE, XCB_NONE, XCB_NONE, options,
                           msc, 0, 0, 0, nullptr);
    }

    std::uint32_t capabilities() const
    {
        const Reply<xcb_present_query_capabilities_reply_t> reply{
            xcb_present_query_capabilities_reply(connection, xcb_present_query_capabilities(connection, id), nullptr)};
        return reply->capabilities;
    }

    int width_;
    int height_;
};

} // namespace

int main(int argc, char** argv)
try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const std::map<std::string, void (GpuClient::*)() const> in_a_window{{"buffers", &GpuClient::check_buffers},
                                                                         {"frame", &GpuClient::show_frame},
                                                                         {"loans", &GpuClient::check_loans},
                                                                         {"timing", &GpuClient::check_timing},
                                                                         {"timelines", &GpuClient::check_timelines}};
    const std::map<std::string, void (GpuClient::*)() const> on_the_monitor{{"modifiers", &GpuClient::check_modifiers},
                                                                            {"tear", &GpuClient::check_tearing}};
    if (words.at(0) == "flip")
        GpuClient{std::stoi(words.at(1)), std::stoi(words.at(2)), std::stoi(words.at(3))}.flip();
    else if (in_a_window.contains(words[0]))
        std::invoke(in_a_window.at(words[0]), GpuClient{0, GpuClient::side, GpuClient::side});
    else
        std::invoke(on_the_monitor.at(words[0]), GpuClient{0, 1024, 768});
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return EXIT_FAILURE;
}
