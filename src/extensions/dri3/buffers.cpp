#include "dix/draw/images.hpp"
#include "dix/protocol/over_limit.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/dri3/requests.hpp"

namespace extensions::dri3 {
namespace {

using render::DmaBuf;

/// This is a quarter of the descriptors that the server asks for.
constexpr std::size_t most_shared_planes = 2048;

/// Counts the descriptors that clients make the server hold: a buffer is listed once for each of its planes.
struct SharedPlanes : std::vector<std::weak_ptr<render::Buffer>> {
    void make_room_for(std::size_t planes)
    {
        std::erase_if(*this, [](const auto& buffer) { return buffer.expired(); });
        if (size() + planes > most_shared_planes)
            throw dix::OverLimit{"shared buffers"};
        reserve(size() + planes);
    }
};

/// A window has this attachment once its client has said which GPU renders for it.
struct DeviceInUse {
    bool is_another_gpu = false;
};

bool can_share(const dix::RenderDevice& device, int depth, int bits_per_pixel)
{
    return device.shares_depth(depth) && bits_per_pixel == render::bits_per_pixel(depth);
}

xd::GetSupportedModifiersReply get_supported_modifiers(Client& client, const xd::GetSupportedModifiers& request)
{
    const auto& window = client.find<dix::Window>(request.window, Access::inspect);
    const dix::RenderDevice& device = device_of(client, window.screen());
    if (!can_share(device, request.depth, request.bpp))
        return {};
    xd::GetSupportedModifiersReply reply{.screen_modifiers = device.modifiers(request.depth)};
    dix::Display& display = window.screen().display();
    if (request.depth != display.framebuffer().depth() || &window.buffer() != &display.framebuffer())
        return reply;
    // The one layout that two GPUs are sure to agree on is linear.
    const auto* hint = window.attachments.find<DeviceInUse>();
    for (const std::uint64_t modifier : display.scanout_modifiers(window.bounds() + window.origin()))
        if (std::ranges::count(reply.screen_modifiers, modifier) > 0 &&
            (modifier == DmaBuf::linear || !hint || !hint->is_another_gpu))
            reply.window_modifiers.push_back(modifier);
    return reply;
}

void set_drm_device_in_use(Client& client, const xd::SetDRMDeviceInUse& request)
{
    auto& window = client.find<dix::Window>(request.window, Access::manage);
    window.attachments.get<DeviceInUse>().is_another_gpu =
        !device_of(client, window.screen()).has_node(request.drm_major, request.drm_minor);
}

void import_pixmap(SharedPlanes& shared, Client& client, const auto& request, dix::Screen& screen, DmaBuf dmabuf)
{
    const auto id = client.unused_id(request.pixmap);
    const render::Size size{request.width, request.height};
    const dix::RenderDevice& device = device_of(client, screen);
    dix::require_pixmap_format(screen, size, request.depth);
    if (!can_share(device, request.depth, request.bpp))
        throw x::BadValue{request.bpp};
    // When another GPU renders, Mesa sends linear buffers without asking whether the server takes them.
    const bool is_plain = dmabuf.modifier == DmaBuf::implicit || dmabuf.modifier == DmaBuf::linear;
    if (!is_plain && std::ranges::count(device.modifiers(request.depth), dmabuf.modifier) == 0)
        throw x::BadValue{dmabuf.modifier};
    const std::size_t planes = dmabuf.planes.size();
    if (planes > 1 && is_plain)
        throw x::BadValue{planes};
    // The software renderer finds rows with arithmetic in ints.
    const std::size_t stride = dmabuf.planes.front().stride;
    const std::size_t offset = dmabuf.planes.front().offset;
    if (stride < render::padded_stride(size.width, request.depth) || stride % 4 != 0 || stride * size.height > INT_MAX)
        throw x::BadValue{stride};
    if (offset % 4 != 0)
        throw x::BadValue{offset};

    shared.make_room_for(planes);
    try {
        render::Buffer buffer = screen.renderer().import(std::move(dmabuf), size, request.depth);
        shared.insert(shared.end(), planes, client.create<dix::Pixmap>(id, screen, std::move(buffer)).shared_buffer());
    } catch (const render::BadDmaBuf& fault) {
        if (fault.reason == render::BadDmaBuf::Reason::too_short)
            throw x::BadValue{offset + stride * size.height};
        throw x::BadMatch{};
    }
}

void pixmap_from_buffer(SharedPlanes& shared, Client& client, const xd::PixmapFromBuffer& request)
{
    dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    const auto stride = static_cast<std::uint32_t>(request.stride);
    // Mesa sends a size of zero, so only the file's own size counts.
    import_pixmap(shared, client, request, screen,
                  DmaBuf::of({opened(request.pixmap_fd.duplicate()), stride}, DmaBuf::implicit));
}

void pixmap_from_buffers(SharedPlanes& shared, Client& client, wire::Reader& in)
{
    auto request = xd::PixmapFromBuffers::decode(in);
    DmaBuf dmabuf = DmaBuf::of({std::move(request.buffers)}, request.modifier);
    // Even if the request is refused, its descriptors must not be left to the next.
    for (int plane = 1; plane < request.num_buffers; ++plane)
        dmabuf.planes.push_back({in.descriptor()});
    dix::Screen& screen = client.find<dix::Window>(request.window, Access::inspect).screen();
    if (request.num_buffers == 0 || dmabuf.planes.size() > DmaBuf::most_planes)
        throw x::BadValue{request.num_buffers};
    const std::pair<std::uint32_t, std::uint32_t> layouts[DmaBuf::most_planes]{{request.stride0, request.offset0},
                                                                               {request.stride1, request.offset1},
                                                                               {request.stride2, request.offset2},
                                                                               {request.stride3, request.offset3}};
    for (std::size_t plane = 0; const auto& [stride, offset] : layouts) {
        if (plane < dmabuf.planes.size())
            std::tie(dmabuf.planes[plane].stride, dmabuf.planes[plane].offset) = layouts[plane];
        else if (stride != 0 || offset != 0)
            throw x::BadValue{stride != 0 ? stride : offset};
        ++plane;
    }
    import_pixmap(shared, client, request, screen, std::move(dmabuf));
}

/// Moves the pixmap into a dma-buf, unless it is in one. Throws BadMatch if that has several planes.
const DmaBuf& export_pixmap(SharedPlanes& shared, Client& client, dix::Pixmap& pixmap)
{
    const dix::RenderDevice& device = device_of(client, pixmap.screen());
    if (!device.shares_depth(pixmap.depth()))
        throw x::BadMatch{};
    client.await([&](dix::Claims& claims) { pixmap.claim(claims, pixmap.bounds(), render::Access::write); });
    if (!pixmap.buffer().dmabuf()) {
        shared.make_room_for(1);
        // A redirected window that has the same buffer moves with it. Compositors only read it.
        const auto sharing = pixmap.is_window_storage() ? render::Sharing::others_read : render::Sharing::others_write;
        try {
            pixmap.screen().renderer().share(pixmap.buffer(), device.allocate(pixmap.size(), pixmap.depth()), sharing);
        } catch (const render::BadDmaBuf&) {
            throw x::BadMatch{};
        }
        shared.push_back(pixmap.shared_buffer());
    }
    if (pixmap.buffer().dmabuf()->planes.size() > 1)
        throw x::BadMatch{};
    return *pixmap.buffer().dmabuf();
}

xd::BufferFromPixmapReply buffer_from_pixmap(SharedPlanes& shared, Client& client, const xd::BufferFromPixmap& request)
{
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::write);
    const DmaBuf& dmabuf = export_pixmap(shared, client, pixmap);
    const DmaBuf::Plane& plane = dmabuf.planes.front();
    if (plane.offset != 0 || plane.stride > 0xffff ||
        (dmabuf.modifier != DmaBuf::implicit && dmabuf.modifier != DmaBuf::linear))
        throw x::BadMatch{};
    return {.nfd = 1,
            .size = static_cast<std::uint32_t>(plane.file_size()),
            .width = pixmap.size().width,
            .height = pixmap.size().height,
            .stride = static_cast<int>(plane.stride),
            .depth = pixmap.depth(),
            .bpp = render::bits_per_pixel(pixmap.depth()),
            .pixmap_fd = opened(plane.file.duplicate())};
}

xd::BuffersFromPixmapReply buffers_from_pixmap(SharedPlanes& shared, Client& client,
                                               const xd::BuffersFromPixmap& request)
{
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::write);
    const DmaBuf& dmabuf = export_pixmap(shared, client, pixmap);
    const DmaBuf::Plane& plane = dmabuf.planes.front();
    return {.nfd = 1,
            .width = pixmap.size().width,
            .height = pixmap.size().height,
            .modifier = dmabuf.modifier,
            .depth = pixmap.depth(),
            .bpp = render::bits_per_pixel(pixmap.depth()),
            .strides = plane.stride,
            .offsets = plane.offset,
            .buffers = opened(plane.file.duplicate())};
}

} // namespace

void add_buffer_requests(Context& context)
{
    auto& shared = context.attachments.get<SharedPlanes>();
    dix::RequestTable& table = context.server.requests;
    table.on(get_supported_modifiers);
    table.on(set_drm_device_in_use);
    table.on(shared, pixmap_from_buffer);
    table.set(xd::PixmapFromBuffers::major_opcode, xd::PixmapFromBuffers::minor_opcode,
              std::bind_front(pixmap_from_buffers, std::ref(shared)));
    table.on(shared, buffer_from_pixmap);
    table.on(shared, buffers_from_pixmap);
}

} // namespace extensions::dri3
