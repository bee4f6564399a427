#include "dix/draw/images.hpp"
#include "dix/drawable/pixmap.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/shm/segment.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace extensions::shm {
namespace {

namespace xs = x::shm;
using dix::Access;
using dix::Client;
using os::SharedMemory;
using render::Box;
using render::Point;

/// Over TCP there is no telling who a client is, and no way to pass a descriptor.
const os::Credentials& credentials_of(const Client& client)
{
    if (!client.peer().credentials)
        throw x::BadAccess{};
    return *client.peer().credentials;
}

void add_segment(Client& client, x::Id id, std::shared_ptr<SharedMemory> memory, bool writable)
{
    if (!memory)
        throw x::BadAccess{};
    client.create<Segment>(id, std::move(memory), writable);
}

xs::QueryVersionReply query_version(Client&, const xs::QueryVersion&)
{
    return {.shared_pixmaps = true,
            .major_version = 1,
            .minor_version = 2,
            .uid = static_cast<int>(::geteuid()),
            .gid = static_cast<int>(::getegid()),
            .pixmap_format = static_cast<int>(x::ImageFormat::z_pixmap)};
}

void attach(Client& client, const xs::Attach& request)
{
    const auto id = client.unused_id(request.shmseg);
    const bool writable = !request.read_only;
    add_segment(client, id, SharedMemory::attach_system_v(request.shmid, writable, credentials_of(client)), writable);
}

void attach_fd(Client& client, const xs::AttachFd& request)
{
    const auto id = client.unused_id(request.shmseg);
    if (struct stat status{}; ::fstat(request.shm_fd.get(), &status) < 0 || status.st_size == 0)
        throw x::BadMatch{};
    add_segment(client, id, SharedMemory::map(request.shm_fd, !request.read_only), !request.read_only);
}

xs::CreateSegmentReply create_segment(Client& client, const xs::CreateSegment& request)
{
    const auto id = client.unused_id(request.shmseg);
    credentials_of(client);
    os::Fd file = SharedMemory::create_file(request.size);
    add_segment(client, id, SharedMemory::map(file, !request.read_only), !request.read_only);
    return {.nfd = 1, .shm_fd = std::move(file)};
}

void detach(Client& client, const xs::Detach& request)
{
    client.destroy<Segment>(request.shmseg);
}

void put_image(Client& client, const xs::PutImage& request)
{
    dix::Drawing drawing{client, request.drawable, request.gc};
    auto& segment = client.find<Segment>(request.shmseg, Access::read);
    const dix::ImageLayout layout{request.format, {request.total_width, request.total_height}, request.depth};
    layout.require_fit(drawing.drawable);
    segment.require_offset(request.offset);
    if (request.offset + layout.byte_count() > segment.size())
        throw x::BadValue{request.total_width};
    const wire::Bytes data = segment.bytes(request.offset, layout.byte_count());
    if (request.src_x > request.total_width)
        throw x::BadValue{request.src_x};
    if (request.src_y > request.total_height)
        throw x::BadValue{request.src_y};
    if (request.src_x + request.src_width > request.total_width)
        throw x::BadValue{request.src_width};
    if (request.src_y + request.src_height > request.total_height)
        throw x::BadValue{request.src_height};

    // Another client may detach the segment during a pause.
    const auto kept = share(&segment);
    const Point target{request.dst_x, request.dst_y};
    dix::put_image(drawing, layout, data, target - Point{request.src_x, request.src_y},
                   Box::at(target, {request.src_width, request.src_height}));
    if (request.send_event)
        segment.send_completion(client, request.drawable, request.offset);
}

xs::GetImageReply get_image(Client& client, const xs::GetImage& request)
{
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::read);
    auto& segment = client.find<Segment>(request.shmseg, Access::write);
    segment.require_writable(request.offset);
    const dix::ImageReading reading{client, drawable, Box::at({request.x, request.y}, {request.width, request.height}),
                                    request.format, request.plane_mask};
    const auto target = segment.writable_bytes(request.offset, reading.byte_count());
    const xs::GetImageReply reply{drawable.depth(), reading.visual(), static_cast<std::uint32_t>(target.size())};
    const auto kept = share(&segment);
    if (reading.is_long())
        reading.read_pausing(target);
    else
        reading.read_into(target);
    return reply;
}

void create_pixmap(Client& client, const xs::CreatePixmap& request)
{
    const auto id = client.unused_id(request.pid);
    dix::Screen& screen = client.find<dix::Drawable>(request.drawable, Access::inspect).screen();
    const auto& segment = client.find<Segment>(request.shmseg, Access::write);
    segment.require_writable(request.offset);
    const render::Size size{request.width, request.height};
    dix::require_pixmap_format(screen, size, request.depth);
    const std::size_t stride = render::padded_stride(size.width, request.depth);
    client.create<dix::Pixmap>(
        id, screen, render::Buffer{size, request.depth, stride, segment.share(request.offset, stride * size.height)});
}

} // namespace
} // namespace extensions::shm

namespace extensions {

void install_shm(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(shm::query_version);
    table.on(shm::attach);
    table.on(shm::attach_fd);
    table.on(shm::create_segment);
    table.on(shm::detach);
    table.on(shm::put_image);
    table.on(shm::get_image);
    table.on(shm::create_pixmap);
}

} // namespace extensions
