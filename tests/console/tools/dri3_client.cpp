/// dri3_client VGEM-CARD: does what a GPU's driver does, with vgem in the GPU's place, and says what is wrong.
/// When all is well, it prints "presented", and leaves a window of colour 00c080 at the screen's corner until killed.
#include "os/fd.hpp"
#include "tests/console/tools/present_window.hpp"

#include <algorithm>
#include <array>
#include <iostream>
#include <span>

#include <drm_fourcc.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/dri3.h>
#include <xcb/sync.h>
#include <xf86drm.h>

extern "C" {
#include <X11/xshmfence.h>
}

namespace {

using tools::Reply;

constexpr int side = tools::PresentWindow::side;
/// The picture starts one row into the buffer, and its rows are padded.
constexpr int row_length = side + 16;
constexpr int stride = row_length * 4;

// vgem's own calls, for which the kernel installs no header.
struct VgemAttach {
    std::uint32_t handle;
    std::uint32_t writes = 1;
    std::uint32_t fence = 0;
    std::uint32_t pad = 0;
};
struct VgemSignal {
    std::uint32_t fence;
    std::uint32_t flags = 0;
};
constexpr unsigned long vgem_attach = DRM_IOWR(DRM_COMMAND_BASE + 1, VgemAttach);
constexpr unsigned long vgem_signal = DRM_IOW(DRM_COMMAND_BASE + 2, VgemSignal);

void require(bool holds, const char* what)
{
    if (!holds)
        throw std::runtime_error{std::string{"not so: "} + what};
}

std::span<std::uint32_t> map_pixels(int file)
{
    const std::size_t size = ::lseek(file, 0, SEEK_END);
    void* memory = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    require(memory != MAP_FAILED, "a dma-buf can be mapped");
    return {static_cast<std::uint32_t*>(memory), size / 4};
}

class Dri3Client : tools::PresentWindow {
public:
    explicit Dri3Client(const char* path) : PresentWindow{0, 0}, vgem_{os::checked(::open(path, O_RDWR), path)}
    {
        drm_mode_create_dumb created{.height = side + 1, .width = row_length, .bpp = 32};
        os::checked(drmIoctl(vgem_.get(), DRM_IOCTL_MODE_CREATE_DUMB, &created), "CREATE_DUMB");
        handle_ = created.handle;
        os::checked(drmPrimeHandleToFD(vgem_.get(), handle_, DRM_RDWR, &buffer_), "PRIME");
        pixels_ = map_pixels(buffer_);
        xcb_create_gc(connection, gc_, id, 0, nullptr);
    }

    void check_device() const
    {
        const Reply<xcb_dri3_query_version_reply_t> version{
            xcb_dri3_query_version_reply(connection, xcb_dri3_query_version(connection, 1, 9), nullptr)};
        require(version && version->minor_version == 3, "the version is 1.3");
        const Reply<xcb_dri3_open_reply_t> opened{
            xcb_dri3_open_reply(connection, xcb_dri3_open(connection, id, XCB_NONE), nullptr)};
        require(opened && drmGetNodeTypeFromFd(*xcb_dri3_open_reply_fds(connection, opened.get())) == DRM_NODE_RENDER,
                "Open gives a render node");
        const Reply<xcb_dri3_get_supported_modifiers_reply_t> modifiers{xcb_dri3_get_supported_modifiers_reply(
            connection, xcb_dri3_get_supported_modifiers(connection, id, 24, 32), nullptr)};
        require(modifiers && modifiers->num_screen_modifiers == 1 &&
                    *xcb_dri3_get_supported_modifiers_screen_modifiers(modifiers.get()) == DRM_FORMAT_MOD_LINEAR,
                "the one modifier is Linear");
    }

    void check_refusals() const
    {
        require(import({.rows = 2 * side}) == XCB_VALUE, "rows past the buffer's end are refused");
        require(import({.row_bytes = 4}) == XCB_VALUE, "a stride less than a row is refused");
        require(import({.modifier = I915_FORMAT_MOD_X_TILED}) == XCB_VALUE, "tiles are refused");
        const os::Fd plain{::memfd_create("plain", 0)};
        require(::ftruncate(plain.get(), 1 << 20) == 0 && import({.file = plain.get()}) == XCB_MATCH,
                "what is no dma-buf is refused");
        // If the second descriptor were left over, the next import would get it.
        require(import({.planes = 2, .file = plain.get()}) == XCB_VALUE, "two planes are refused");
    }

    void check_import()
    {
        require(import({}) == 0, "a buffer becomes a pixmap");
        pixels_[row_length * (1 + 5) + 7] = 0x123456;
        require(pixel(pixmap_, 7, 5) == 0x123456, "the server sees the buffer");
        draw_point(pixmap_, 9, 3, 0x654321);
        require((pixels_[row_length * (1 + 3) + 9] & 0xffffff) == 0x654321, "the buffer sees the server's drawing");

        const xcb_pixmap_t older = xcb_generate_id(connection);
        xcb_dri3_pixmap_from_buffer(connection, older, id, 0, side, side, stride, 24, 32, ::dup(buffer_));
        require(pixel(older, 7, 6) == 0x123456, "version 1.0 imports too, with the size of zero that Mesa sends");
    }

    void check_export() const
    {
        const xcb_pixmap_t own = xcb_generate_id(connection);
        xcb_create_pixmap(connection, 24, own, id, 50, 20);
        draw_point(own, 2, 19, 0xabcdef);
        const Reply<xcb_dri3_buffers_from_pixmap_reply_t> newer{
            xcb_dri3_buffers_from_pixmap_reply(connection, xcb_dri3_buffers_from_pixmap(connection, own), nullptr)};
        require(newer && newer->nfd == 1 && newer->width == 50 && newer->modifier == DRM_FORMAT_MOD_LINEAR,
                "a pixmap becomes a buffer");
        const std::uint32_t length = *xcb_dri3_buffers_from_pixmap_strides(newer.get()) / 4;
        const auto shared = map_pixels(*xcb_dri3_buffers_from_pixmap_reply_fds(connection, newer.get()));
        require((shared[19 * length + 2] & 0xffffff) == 0xabcdef, "it keeps its pixels");

        const Reply<xcb_dri3_buffer_from_pixmap_reply_t> older{
            xcb_dri3_buffer_from_pixmap_reply(connection, xcb_dri3_buffer_from_pixmap(connection, own), nullptr)};
        require(older && older->stride == length * 4, "version 1.0 exports too");
        map_pixels(*xcb_dri3_buffer_from_pixmap_reply_fds(connection, older.get()))[length] = 0x010203;
        require(shared[length] == 0x010203 && pixel(own, 0, 1) == 0x010203, "all three are the same memory");
    }

    void check_fences() const
    {
        const xcb_sync_fence_t fence = xcb_generate_id(connection);
        xcb_sync_create_fence(connection, id, fence, 1);
        const Reply<xcb_dri3_fd_from_fence_reply_t> reply{
            xcb_dri3_fd_from_fence_reply(connection, xcb_dri3_fd_from_fence(connection, id, fence), nullptr)};
        require(reply != nullptr, "a fence becomes a file");
        xshmfence* state = xshmfence_map_shm(*xcb_dri3_fd_from_fence_reply_fds(connection, reply.get()));
        require(xshmfence_query(state), "it keeps its state");
        xshmfence_reset(state);
        require(!is_triggered(fence), "the server sees it reset");

        present(1, fence, XCB_NONE);
        require(frame(frame(0).msc + 3).kind == XCB_PRESENT_COMPLETE_KIND_NOTIFY_MSC, "Present waits for the fence");
        xshmfence_trigger(state);
        require(next_completion().serial == 1, "and sees the client trigger it");

        const os::Fd file{::memfd_create("fence", 0)};
        const xcb_sync_fence_t doomed = xcb_generate_id(connection);
        require(::ftruncate(file.get(), 4) == 0, "a file can grow");
        xcb_dri3_fence_from_fd(connection, id, doomed, 1, ::dup(file.get()));
        require(is_triggered(doomed) && ::ftruncate(file.get(), 0) == 0 && !is_triggered(doomed),
                "the server survives a fence whose file is truncated");
    }

    void check_presenting()
    {
        const int file = xshmfence_alloc_shm();
        xshmfence* idle = xshmfence_map_shm(file);
        const xcb_sync_fence_t fence = xcb_generate_id(connection);
        xcb_dri3_fence_from_fd(connection, id, fence, 0, file);

        VgemAttach drawing{handle_};
        os::checked(drmIoctl(vgem_.get(), vgem_attach, &drawing), "FENCE_ATTACH");
        present(2, XCB_NONE, fence);
        const tools::PresentWindow other{side, 0};
        other.frame(other.frame(0).msc + 3);
        require(!xshmfence_query(idle), "Present waits for the GPU, and serves others meanwhile");
        std::ranges::fill(pixels_, 0x00c080);
        VgemSignal done{drawing.fence};
        os::checked(drmIoctl(vgem_.get(), vgem_signal, &done), "FENCE_SIGNAL");
        require(next_completion().serial == 2 && pixel(id, 1, 1) == 0x00c080, "it shows the finished frame");
        require(xshmfence_query(idle), "and says that the buffer is idle");
    }

private:
    struct Layout {
        int planes = 1;
        int rows = side;
        int row_bytes = stride;
        std::uint64_t modifier = DRM_FORMAT_MOD_LINEAR;
        int file = -1;
    };

    /// Returns the error's code.
    int import(const Layout& layout) const
    {
        std::array<int, 2> files{};
        for (int& file : std::span{files}.first(layout.planes))
            file = ::dup(layout.file < 0 ? buffer_ : layout.file);
        const Reply<xcb_generic_error_t> error{xcb_request_check(
            connection, xcb_dri3_pixmap_from_buffers_checked(connection, pixmap_, id, layout.planes, side, layout.rows,
                                                             layout.row_bytes, stride, 0, 0, 0, 0, 0, 0, 24, 32,
                                                             layout.modifier, files.data()))};
        return error ? error->error_code : 0;
    }

    std::uint32_t pixel(xcb_drawable_t drawable, int x, int y) const
    {
        const Reply<xcb_get_image_reply_t> image{xcb_get_image_reply(
            connection, xcb_get_image(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, x, y, 1, 1, ~0U), nullptr)};
        require(image != nullptr, "a pixel can be read");
        return *reinterpret_cast<const std::uint32_t*>(xcb_get_image_data(image.get())) & 0xffffff;
    }

    void draw_point(xcb_drawable_t drawable, std::int16_t x, std::int16_t y, std::uint32_t colour) const
    {
        const xcb_point_t point{x, y};
        xcb_change_gc(connection, gc_, XCB_GC_FOREGROUND, &colour);
        xcb_poly_point(connection, XCB_COORD_MODE_ORIGIN, drawable, gc_, 1, &point);
        require(pixel(drawable, x, y) == colour, "a point is drawn");
    }

    bool is_triggered(xcb_sync_fence_t fence) const
    {
        const Reply<xcb_sync_query_fence_reply_t> reply{
            xcb_sync_query_fence_reply(connection, xcb_sync_query_fence(connection, fence), nullptr)};
        require(reply != nullptr, "a fence can be asked");
        return reply->triggered;
    }

    void present(std::uint32_t serial, xcb_sync_fence_t wait, xcb_sync_fence_t idle) const
    {
        const Reply<xcb_generic_error_t> error{xcb_request_check(
            connection, xcb_present_pixmap_checked(connection, id, pixmap_, serial, XCB_NONE, XCB_NONE, 0, 0, XCB_NONE,
                                                   wait, idle, 0, 0, 0, 0, 0, nullptr))};
        require(!error, "a pixmap can be presented");
    }

    os::Fd vgem_;
    std::uint32_t handle_ = 0;
    int buffer_ = -1;
    std::span<std::uint32_t> pixels_;
    xcb_pixmap_t pixmap_ = xcb_generate_id(connection);
    xcb_gcontext_t gc_ = xcb_generate_id(connection);
};

} // namespace

int main(int argc, char** argv)
try {
    require(argc == 2, "the one argument is vgem's card");
    Dri3Client client{argv[1]};
    client.check_device();
    client.check_refusals();
    client.check_import();
    client.check_export();
    client.check_fences();
    client.check_presenting();
    std::cout << "presented\n" << std::flush;
    ::pause();
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return EXIT_FAILURE;
}
