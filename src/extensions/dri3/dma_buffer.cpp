#include "src/extensions/dri3/dma_buffer.hpp"

#include <linux/dma-buf.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace extensions::dri3 {
namespace {

/// A quarter of the descriptors that the server asks for.
constexpr std::size_t most_buffers = 2048;

bool has_fences(const os::Fd& file, short kind, std::chrono::milliseconds patience)
{
    pollfd wish{file.get(), kind};
    return ::poll(&wish, 1, static_cast<int>(patience.count())) == 0;
}

void synchronise(const os::Fd& file, std::uint64_t flags)
{
    dma_buf_sync range{flags};
    while (::ioctl(file.get(), DMA_BUF_IOCTL_SYNC, &range) < 0 && (errno == EINTR || errno == EAGAIN)) {
    }
}

} // namespace

DmaBuffer::DmaBuffer(os::EventLoop& loop, os::Fd file, std::size_t offset, std::size_t length)
    : loop_{loop},
      file_{std::move(file)},
      offset_{offset},
      access_{loop, [this] { synchronise(file_, DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW); }}
{
    struct statfs system{};
    if (::fstatfs(file_.get(), &system) < 0 || system.f_type != DMA_BUF_MAGIC)
        throw x::BadMatch{};
    const off_t size = ::lseek(file_.get(), 0, SEEK_END);
    if (std::cmp_greater(offset + length, size))
        throw x::BadValue{offset + length};
    memory_ = os::SharedMemory::map(file_, size, true);
    if (!memory_)
        throw x::BadMatch{};
}

bool DmaBuffer::is_being_drawn(std::chrono::milliseconds patience) const
{
    return has_fences(file_, POLLIN, patience);
}

os::Subscription DmaBuffer::await_drawing(std::function<void()> callback)
{
    if (!watch_)
        watch_.emplace(loop_, file_.get(), [this](os::Readiness) {
            watch_.reset();
            drawn_.emit();
        });
    return drawn_.subscribe(std::move(callback));
}

void DmaBuffer::begin_access()
{
    // The kernel would wait for the GPU, for however long a client keeps that busy.
    if (access_.running() || has_fences(file_, POLLOUT, {}))
        return;
    synchronise(file_, DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW);
    access_.start({});
}

void DmaBuffer::end_access()
{
    if (!access_.running())
        return;
    access_.stop();
    synchronise(file_, DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW);
}

render::Buffer Buffers::adopt(os::EventLoop& loop, os::Fd file, std::size_t offset, std::size_t stride,
                               render::Size size, int depth)
{
    std::erase_if(by_pixels_, [](const auto& entry) { return entry.second.expired(); });
    if (by_pixels_.size() >= most_buffers)
        throw x::BadAlloc{};
    const auto buffer = std::make_shared<DmaBuffer>(loop, std::move(file), offset, stride * size.height);
    by_pixels_[buffer->pixels()] = buffer;
    return {size, depth, stride, {buffer, buffer->pixels()}};
}

std::shared_ptr<DmaBuffer> Buffers::find(const dix::Pixmap& pixmap) const
{
    const auto found = by_pixels_.find(pixmap.view().data);
    return found == by_pixels_.end() ? nullptr : found->second.lock();
}

void Buffers::end_accesses() const
{
    for (const auto& [pixels, entry] : by_pixels_)
        if (const auto buffer = entry.lock())
            buffer->end_access();
}

} // namespace extensions::dri3
