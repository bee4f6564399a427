#include "dix/drawable/drawable.hpp"
#include "dix/protocol/over_limit.hpp"
#include "src/extensions/dri3/requests.hpp"
#include "src/extensions/sync/fence.hpp"

extern "C" {
#include <X11/xshmfence.h>
}

namespace extensions::dri3 {
namespace {

/// This is a quarter of the descriptors that the server asks for.
constexpr std::size_t most_shared_fences = 2048;

struct SharedFences : std::vector<os::Weak<sync::Fence>> {};

void share_fence(SharedFences& shared, Client& client, sync::Fence& fence, os::Fd file)
{
    std::erase(shared, nullptr);
    if (shared.size() >= most_shared_fences)
        throw dix::OverLimit{"shared fences"};
    if (!fence.share_through(client.server().loop, opened(std::move(file))))
        throw x::BadMatch{};
    shared.emplace_back(&fence);
}

void fence_from_fd(SharedFences& shared, Client& client, const xd::FenceFromFD& request)
{
    const auto id = client.unused_id(request.fence);
    device_of(client, client.find<dix::Drawable>(request.drawable, Access::inspect).screen());
    auto& fence = client.create<sync::Fence>(id, request.initially_triggered);
    try {
        share_fence(shared, client, fence, request.fence_fd.duplicate());
    } catch (...) {
        client.server().resources.free(id);
        throw;
    }
}

xd::FDFromFenceReply fd_from_fence(SharedFences& shared, Client& client, const xd::FDFromFence& request)
{
    device_of(client, client.find<dix::Drawable>(request.drawable, Access::inspect).screen());
    auto& fence = client.find<sync::Fence>(request.fence, Access::write);
    if (!fence.shared_file())
        share_fence(shared, client, fence, os::Fd{xshmfence_alloc_shm()});
    return {.nfd = 1, .fence_fd = opened(fence.shared_file()->duplicate())};
}

} // namespace

void add_fence_requests(Context& context)
{
    auto& shared = context.attachments.get<SharedFences>();
    context.server.requests.on(shared, fence_from_fd);
    context.server.requests.on(shared, fd_from_fence);
}

} // namespace extensions::dri3
