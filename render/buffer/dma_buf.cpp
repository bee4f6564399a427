#include "render/buffer/dma_buf.hpp"

#include "os/shared_memory.hpp"

#include <drm_fourcc.h>
#include <linux/dma-buf.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace render {
namespace {

static_assert(DmaBuf::linear == DRM_FORMAT_MOD_LINEAR && DmaBuf::implicit == DRM_FORMAT_MOD_INVALID);

/// A mapping waits this long for the GPU, and all clients wait with it. Requests mostly wait beforehand, without
/// holding anyone up.
constexpr std::chrono::milliseconds patience_with_gpu{20};

/// Synchronises the CPU's caches around each access to a mapped dma-buf.
class CacheSync final : public Coherence {
public:
    explicit CacheSync(DmaBuf dmabuf) : dmabuf_{std::move(dmabuf)} {}

    void begin_access(const Region&, Access access) override
    {
        // The kernel would wait for however long a client keeps the GPU busy, so a buffer that stays busy is used as
        // it is. It is not waited for again until it has been seen idle.
        is_stuck_ = fences_.hinder(access, is_stuck_ ? std::chrono::milliseconds{} : patience_with_gpu);
        if (is_stuck_)
            return;
        synchronise(DMA_BUF_SYNC_START, access);
        ++started_;
    }

    void end_access(const Box&, Access access) override
    {
        if (started_ == 0)
            return;
        --started_;
        synchronise(DMA_BUF_SYNC_END, access);
    }

    const DmaBuf* dmabuf() const override { return &dmabuf_; }
    bool is_being_drawn() const override { return fences_.hinder(Access::read); }

    os::Subscription await_drawing(os::EventLoop& loop, const std::function<void()>& callback) override
    {
        return fences_.await_writes(loop, callback);
    }

private:
    void synchronise(std::uint64_t stage, Access access) const
    {
        dma_buf_sync range{stage | (access == Access::read ? DMA_BUF_SYNC_READ : DMA_BUF_SYNC_RW)};
        while (::ioctl(dmabuf_.planes.front().file.get(), DMA_BUF_IOCTL_SYNC, &range) < 0 &&
               (errno == EINTR || errno == EAGAIN)) {
        }
    }

    DmaBuf dmabuf_;
    ImplicitFences fences_{dmabuf_};
    int started_ = 0;
    bool is_stuck_ = false;
};

} // namespace

std::size_t DmaBuf::Plane::file_size() const
{
    return std::max<off_t>(::lseek(file.get(), 0, SEEK_END), 0);
}

DmaBuf DmaBuf::of(Plane plane, std::uint64_t modifier)
{
    DmaBuf dmabuf{.modifier = modifier};
    dmabuf.planes.push_back(std::move(plane));
    return dmabuf;
}

std::uint32_t fourcc_of(int depth)
{
    switch (depth) {
    case 16: return DRM_FORMAT_RGB565;
    case 24: return DRM_FORMAT_XRGB8888;
    case 30: return DRM_FORMAT_XRGB2101010;
    case 32: return DRM_FORMAT_ARGB8888;
    default: return 0;
    }
}

void require_room(const DmaBuf& dmabuf, Size size)
{
    for (const DmaBuf::Plane& plane : dmabuf.planes) {
        struct statfs system{};
        if (::fstatfs(plane.file.get(), &system) < 0 || system.f_type != DMA_BUF_MAGIC)
            throw BadDmaBuf{BadDmaBuf::Reason::unusable};
        const std::size_t rows = &plane == dmabuf.planes.data() ? size.height : 1;
        if (plane.offset + plane.stride * rows > plane.file_size())
            throw BadDmaBuf{BadDmaBuf::Reason::too_short};
    }
}

bool ImplicitFences::hinder(Access access, std::chrono::milliseconds patience) const
{
    pollfd request{file_, static_cast<short>(access == Access::read ? POLLIN : POLLOUT)};
    return ::poll(&request, 1, static_cast<int>(patience.count())) == 0;
}

os::Subscription ImplicitFences::await_writes(os::EventLoop& loop, const std::function<void()>& callback)
{
    if (!watch_)
        watch_.emplace(loop, file_, [this](os::Readiness) {
            watch_.reset();
            // A listener may let go of the last reference to the buffer, and so destroy this object.
            std::exchange(written_, {}).emit();
        });
    return written_.subscribe(callback);
}

Buffer map_dmabuf(DmaBuf dmabuf, Size size, int depth)
{
    require_room(dmabuf, size);
    const DmaBuf::Plane& plane = dmabuf.planes.front();
    const auto pages = os::SharedMemory::map(plane.file, plane.file_size(), true);
    if (!pages)
        throw BadDmaBuf{BadDmaBuf::Reason::unusable};
    Buffer buffer{size, depth, plane.stride, {pages, &pages->bytes()[plane.offset]}};
    buffer.raw_memory().coherence = std::make_unique<CacheSync>(std::move(dmabuf));
    return buffer;
}

} // namespace render
