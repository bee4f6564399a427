#include "dix/protocol/dri3.hpp"

#include "dix/draw/images.hpp"
#include "dix/protocol/over_limit.hpp"
#include "dix/screen/render_device.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/layout.hpp"
#include "src/extensions/sync/fence.hpp"
#include "src/extensions/version.hpp"

extern "C" {
#include <X11/xshmfence.h>
}

/// The server draws with the CPU, so it shares only buffers that are plain rows of 32-bit pixels.
namespace extensions::dri3 {
namespace {

namespace xd = x::dri3;
using dix::Access;
using dix::Client;

/// From drm_fourcc.h. The second says that the client does not know the layout.
constexpr std::uint64_t linear_modifier = 0;
constexpr std::uint64_t invalid_modifier = (1ULL << 56) - 1;
constexpr int shared_bits_per_pixel = 32;
/// Each is a quarter of the descriptors that the server asks for.
constexpr std::size_t most_shared_buffers = 2048;
constexpr std::size_t most_shared_fences = 2048;

/// Counts the descriptors that clients make the server hold.
struct State {
    std::vector<std::weak_ptr<render::Buffer>> shared_buffers;
    std::vector<os::Weak<sync::Fence>> shared_fences;
};

/// Descriptors pass over Unix sockets only.
dix::RenderDevice& device_of(const Client& client, const dix::Screen& screen)
{
    dix::RenderDevice* device = screen.display().render_device();
    if (!device || !client.peer().credentials)
        throw x::BadMatch{};
    return *device;
}

os::Fd opened(os::Fd file)
{
    if (!file)
        throw dix::OverLimit{"the server's open files"};
    return file;
}

os::Fd copy_of(const os::Fd& file)
{
    return opened(file.duplicate());
}

/// Imports a dma-buf as a buffer, and reserves room for it in `state.shared_buffers`.
render::Buffer import_buffer(State& state, dix::Screen& screen, render::DmaBuf dmabuf, render::Size size, int depth)
{
    std::erase_if(state.shared_buffers, [](const auto& buffer) { return buffer.expired(); });
    if (state.shared_buffers.size() >= most_shared_buffers)
        throw dix::OverLimit{"shared buffers"};
    state.shared_buffers.reserve(state.shared_buffers.size() + 1);
    const std::size_t end = dmabuf.offset + dmabuf.stride * size.height;
    try {
        return screen.renderer().import(std::move(dmabuf), size, depth);
    } catch (const render::BadDmaBuf& fault) {
        if (fault.reason == render::BadDmaBuf::Reason::too_short)
            throw x::BadValue{end};
        throw x::BadMatch{};
    }
}

bool can_share(int depth, int bits_per_pixel)
{
    return (depth == 24 || depth == 32) && bits_per_pixel == shared_bits_per_pixel;
}

xd::QueryVersionReply query_version(Client&, const xd::QueryVersion& request)
{
    return lesser_version<xd::QueryVersionReply>({request.major_version, request.minor_version}, {1, 2});
}

xd::OpenReply open(Client& client, const xd::Open& request)
{
    dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    if (request.provider != x::none && request.provider != randr::Layout::of(screen).provider->id())
        throw x::BadValue{request.provider};
    return {.nfd = 1, .device_fd = opened(device_of(client, screen).open())};
}

xd::GetSupportedModifiersReply get_supported_modifiers(Client& client, const xd::GetSupportedModifiers& request)
{
    device_of(client, client.find<dix::Window>(request.window, Access::inspect).screen());
    if (!can_share(request.depth, request.bpp))
        return {};
    return {.screen_modifiers = {linear_modifier}};
}

void import_pixmap(State& state, Client& client, const auto& request, dix::Screen& screen, const os::Fd& file,
                   std::size_t offset, std::size_t stride)
{
    const auto id = client.unused_id(request.pixmap);
    const render::Size size{request.width, request.height};
    device_of(client, screen);
    dix::require_pixmap_format(screen, size, request.depth);
    if (!can_share(request.depth, request.bpp))
        throw x::BadValue{request.bpp};
    // The software renderer finds rows with arithmetic in ints.
    if (stride < render::padded_stride(size.width, request.depth) || stride % 4 != 0 || stride * size.height > INT_MAX)
        throw x::BadValue{stride};
    if (offset % 4 != 0)
        throw x::BadValue{offset};
    render::Buffer buffer = import_buffer(state, screen, {copy_of(file), stride, offset}, size, request.depth);
    state.shared_buffers.push_back(client.create<dix::Pixmap>(id, screen, std::move(buffer)).shared_buffer());
}

void pixmap_from_buffer(State& state, Client& client, const xd::PixmapFromBuffer& request)
{
    dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    if (request.size < static_cast<std::size_t>(request.stride) * request.height)
        throw x::BadValue{request.size};
    import_pixmap(state, client, request, screen, request.pixmap_fd, 0, request.stride);
}

void pixmap_from_buffers(State& state, Client& client, wire::Reader& in)
{
    const auto request = xd::PixmapFromBuffers::decode(in);
    // The descriptors of further planes must not be left to the next request.
    for (int plane = 1; plane < request.num_buffers; ++plane)
        in.descriptor();
    dix::Screen& screen = client.find<dix::Window>(request.window, Access::inspect).screen();
    if (request.num_buffers != 1)
        throw x::BadValue{request.num_buffers};
    for (const std::uint32_t unused :
         {request.stride1, request.offset1, request.stride2, request.offset2, request.stride3, request.offset3})
        if (unused != 0)
            throw x::BadValue{unused};
    if (request.modifier != linear_modifier && request.modifier != invalid_modifier)
        throw x::BadValue{request.modifier};
    import_pixmap(state, client, request, screen, request.buffers, request.offset0, request.stride0);
}

/// Moves the pixmap into a dma-buf, unless it is in one.
const render::DmaBuf& export_pixmap(State& state, Client& client, dix::Pixmap& pixmap)
{
    const dix::RenderDevice& device = device_of(client, pixmap.screen());
    if (!can_share(pixmap.depth(), render::bits_per_pixel(pixmap.depth())))
        throw x::BadMatch{};
    client.await([&](dix::Claims& claims) { pixmap.claim(claims, pixmap.bounds(), render::Access::write); });
    if (!pixmap.buffer().dmabuf()) {
        render::Buffer shared =
            import_buffer(state, pixmap.screen(), device.allocate(pixmap.size()), pixmap.size(), pixmap.depth());
        pixmap.screen().renderer().copy_all({shared, {}, shared.bounds()}, pixmap.buffer(), {});
        // A redirected window that has the same buffer moves with it.
        pixmap.buffer() = std::move(shared);
        state.shared_buffers.push_back(pixmap.shared_buffer());
    }
    return *pixmap.buffer().dmabuf();
}

xd::BufferFromPixmapReply buffer_from_pixmap(State& state, Client& client, const xd::BufferFromPixmap& request)
{
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::write);
    const render::DmaBuf& dmabuf = export_pixmap(state, client, pixmap);
    if (dmabuf.offset != 0 || dmabuf.stride > 0xffff)
        throw x::BadMatch{};
    return {.nfd = 1,
            .size = static_cast<std::uint32_t>(dmabuf.file_size()),
            .width = pixmap.size().width,
            .height = pixmap.size().height,
            .stride = static_cast<int>(dmabuf.stride),
            .depth = pixmap.depth(),
            .bpp = shared_bits_per_pixel,
            .pixmap_fd = copy_of(dmabuf.file)};
}

xd::BuffersFromPixmapReply buffers_from_pixmap(State& state, Client& client, const xd::BuffersFromPixmap& request)
{
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::write);
    const render::DmaBuf& dmabuf = export_pixmap(state, client, pixmap);
    return {.nfd = 1,
            .width = pixmap.size().width,
            .height = pixmap.size().height,
            .modifier = linear_modifier,
            .depth = pixmap.depth(),
            .bpp = shared_bits_per_pixel,
            .strides = static_cast<std::uint32_t>(dmabuf.stride),
            .offsets = static_cast<std::uint32_t>(dmabuf.offset),
            .buffers = copy_of(dmabuf.file)};
}

void share_fence(State& state, Client& client, sync::Fence& fence, os::Fd file)
{
    std::erase(state.shared_fences, nullptr);
    if (state.shared_fences.size() >= most_shared_fences)
        throw dix::OverLimit{"shared fences"};
    if (!fence.share_through(client.server().loop, opened(std::move(file))))
        throw x::BadMatch{};
    state.shared_fences.emplace_back(&fence);
}

void fence_from_fd(State& state, Client& client, const xd::FenceFromFD& request)
{
    const auto id = client.unused_id(request.fence);
    device_of(client, client.find<dix::Drawable>(request.drawable, Access::inspect).screen());
    auto& fence = client.create<sync::Fence>(id, request.initially_triggered);
    try {
        share_fence(state, client, fence, request.fence_fd.duplicate());
    } catch (...) {
        client.server().resources.free(id);
        throw;
    }
}

xd::FDFromFenceReply fd_from_fence(State& state, Client& client, const xd::FDFromFence& request)
{
    device_of(client, client.find<dix::Drawable>(request.drawable, Access::inspect).screen());
    auto& fence = client.find<sync::Fence>(request.fence, Access::write);
    if (!fence.shared_file())
        share_fence(state, client, fence, os::Fd{xshmfence_alloc_shm()});
    return {.nfd = 1, .fence_fd = copy_of(*fence.shared_file())};
}

} // namespace
} // namespace extensions::dri3

namespace extensions {

void install_dri3(Context& context)
{
    if (std::ranges::none_of(context.server.screens,
                             [](const auto& screen) { return screen->display().render_device(); }))
        return;
    auto& state = context.attachments.get<dri3::State>();
    dix::RequestTable& table = context.server.requests;
    table.on(dri3::query_version);
    table.on(dri3::open);
    table.on(dri3::get_supported_modifiers);
    table.on(state, dri3::pixmap_from_buffer);
    table.set(x::dri3::PixmapFromBuffers::major_opcode, x::dri3::PixmapFromBuffers::minor_opcode,
              std::bind_front(dri3::pixmap_from_buffers, std::ref(state)));
    table.on(state, dri3::buffer_from_pixmap);
    table.on(state, dri3::buffers_from_pixmap);
    table.on(state, dri3::fence_from_fd);
    table.on(state, dri3::fd_from_fence);
}

} // namespace extensions
