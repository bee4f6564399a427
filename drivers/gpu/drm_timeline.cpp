#include "drivers/gpu/drm_timeline.hpp"

#include <sys/eventfd.h>
#include <xf86drm.h>

namespace drivers {
namespace {

/// This is the argument of DRM_IOCTL_SYNCOBJ_EVENTFD, which older headers lack.
struct SyncobjEventfd {
    std::uint32_t handle = 0;
    std::uint32_t flags = 0;
    std::uint64_t point = 0;
    std::int32_t file = -1;
    std::uint32_t padding = 0;
};
constexpr unsigned long syncobj_eventfd = DRM_IOWR(0xcf, SyncobjEventfd);

/// Each wait takes a descriptor, and this is an eighth of those that the server asks for.
constexpr long most_timeline_waits = 1024;

class DrmTimeline final : public dix::Timeline {
public:
    explicit DrmTimeline(std::shared_ptr<const os::Fd> device) : device_{std::move(device)} {}
    ~DrmTimeline() override { drmSyncobjDestroy(device_->get(), handle_); }

    bool import(const os::Fd& file) { return drmSyncobjFDToHandle(device_->get(), file.get(), &handle_) == 0; }

    bool has_reached(std::uint64_t point) const override
    {
        std::uint32_t handle = handle_;
        return drmSyncobjTimelineWait(device_->get(), &handle, &point, 1, 0, 0, nullptr) == 0;
    }

    os::Subscription await(os::EventLoop& loop, std::uint64_t point, std::function<void()> callback) override
    {
        struct Wait {
            os::Fd event{::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
            std::optional<os::Watch> watch;
            std::shared_ptr<void> count;
        };
        static const auto waits = std::make_shared<char>();
        const auto wait = std::make_shared<Wait>();
        SyncobjEventfd request{.handle = handle_, .point = point, .file = wait->event.get()};
        if (waits.use_count() > most_timeline_waits || drmIoctl(device_->get(), syncobj_eventfd, &request) != 0)
            throw std::bad_alloc{};
        wait->count = waits;
        wait->watch.emplace(loop, wait->event.get(), [callback = std::move(callback)](os::Readiness) { callback(); });
        return wait;
    }

    void signal(std::uint64_t point, const os::Fd& after) override
    {
        const int device = device_->get();
        // A sync file reaches a timeline only by way of a binary syncobj.
        std::uint32_t binary = 0;
        const bool is_chained = after && drmSyncobjCreate(device, 0, &binary) == 0 &&
                                drmSyncobjImportSyncFile(device, binary, after.get()) == 0 &&
                                drmSyncobjTransfer(device, handle_, point, binary, 0, 0) == 0;
        if (binary != 0)
            drmSyncobjDestroy(device, binary);
        if (!is_chained)
            drmSyncobjTimelineSignal(device, &handle_, &point, 1);
    }

private:
    std::shared_ptr<const os::Fd> device_;
    std::uint32_t handle_ = 0;
};

} // namespace

bool can_wait_for_timelines(const os::Fd& device)
{
    // A kernel that knows the call finds no object with the handle zero.
    std::uint64_t has_timelines = 0;
    SyncobjEventfd request;
    return drmGetCap(device.get(), DRM_CAP_SYNCOBJ_TIMELINE, &has_timelines) == 0 && has_timelines != 0 &&
           drmIoctl(device.get(), syncobj_eventfd, &request) != 0 && errno == ENOENT;
}

std::shared_ptr<dix::Timeline> import_drm_timeline(const std::shared_ptr<const os::Fd>& device, const os::Fd& file)
{
    auto timeline = std::make_shared<DrmTimeline>(device);
    return timeline->import(file) ? timeline : nullptr;
}

} // namespace drivers
