#include "render/buffer/dma_buf.hpp"

#include "os/event_loop.hpp"
#include "os/shared_memory.hpp"

#include <linux/dma-buf.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace render {
namespace {

/// A mapping waits this long for the GPU, and all clients wait with it. Present waits without holding anyone up.
constexpr std::chrono::milliseconds patience_with_gpu{20};

/// A GPU may be drawing in this memory at any time. The kernel's implicit fences tell when it is.
class MappedDmaBuf final : public Memory {
public:
    MappedDmaBuf(DmaBuf dmabuf, std::shared_ptr<os::SharedMemory> pages)
        : Memory{&pages->bytes()[dmabuf.offset], &description_},
          description_{std::move(dmabuf)},
          pages_{std::move(pages)}
    {}

    bool begin_access(Access access) override
    {
        // The kernel would wait for however long a client keeps the GPU busy, so a buffer that stays busy is used as
        // it is. It is not waited for again until it has been seen idle.
        is_stuck_ = has_fences(access, is_stuck_ ? std::chrono::milliseconds{} : patience_with_gpu);
        if (!is_stuck_)
            synchronise(DMA_BUF_SYNC_START, access);
        return !is_stuck_;
    }

    void end_access(Access access) override { synchronise(DMA_BUF_SYNC_END, access); }

    bool is_being_drawn() const override { return has_fences(Access::read, {}); }

    os::Subscription await_drawing(os::EventLoop& loop, const std::function<void()>& callback) override
    {
        if (!watch_)
            watch_.emplace(loop, description_.file.get(), [this](os::Readiness) {
                watch_.reset();
                drawn_.emit();
            });
        return drawn_.subscribe(callback);
    }

private:
    /// A reader waits for the GPU's writes, and a writer for its reads too.
    bool has_fences(Access access, std::chrono::milliseconds patience) const
    {
        pollfd request{description_.file.get(), static_cast<short>(access == Access::read ? POLLIN : POLLOUT)};
        return ::poll(&request, 1, static_cast<int>(patience.count())) == 0;
    }

    void synchronise(std::uint64_t stage, Access access) const
    {
        dma_buf_sync range{stage | (access == Access::read ? DMA_BUF_SYNC_READ : DMA_BUF_SYNC_RW)};
        while (::ioctl(description_.file.get(), DMA_BUF_IOCTL_SYNC, &range) < 0 &&
               (errno == EINTR || errno == EAGAIN)) {
        }
    }

    DmaBuf description_;
    std::shared_ptr<os::SharedMemory> pages_;
    std::optional<os::Watch> watch_;
    os::Signal<> drawn_;
    bool is_stuck_ = false;
};

} // namespace

std::size_t DmaBuf::file_size() const
{
    return std::max<off_t>(::lseek(file.get(), 0, SEEK_END), 0);
}

Buffer map_dmabuf(DmaBuf dmabuf, Size size, int depth)
{
    struct statfs system{};
    if (::fstatfs(dmabuf.file.get(), &system) < 0 || system.f_type != DMA_BUF_MAGIC)
        throw BadDmaBuf{BadDmaBuf::Reason::not_mappable};
    const std::size_t stride = dmabuf.stride;
    const std::size_t length = dmabuf.file_size();
    if (dmabuf.offset + stride * size.height > length)
        throw BadDmaBuf{BadDmaBuf::Reason::too_short};
    auto pages = os::SharedMemory::map(dmabuf.file, length, true);
    if (!pages)
        throw BadDmaBuf{BadDmaBuf::Reason::not_mappable};
    return {size, depth, stride, MemoryRef{new MappedDmaBuf{std::move(dmabuf), std::move(pages)}}};
}

} // namespace render
