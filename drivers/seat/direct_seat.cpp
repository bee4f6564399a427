#include "drivers/seat/seat.hpp"
#include "drivers/seat/virtual_terminal.hpp"
#include "os/log.hpp"
#include "os/signal_watch.hpp"

#include <csignal>
#include <cstring>
#include <ranges>

#include <fcntl.h>
#include <xf86drm.h>

namespace drivers {
namespace {

class DirectSeat : public Seat {
public:
    // SIGUSR1 is taken: it tells the parent that the server is ready.
    DirectSeat(os::EventLoop& loop, std::optional<int> vt)
        : signals_{loop, {SIGUSR2, SIGRTMIN}, [this](int signal) { signal == SIGUSR2 ? leave() : come_back(); }},
          terminal_{vt, SIGUSR2, SIGRTMIN}
    {
        set_active(true);
    }

    int open_device(const std::string& path) override
    {
        os::Fd device{::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)};
        return device ? devices_.emplace_back(std::move(device)).get() : -1;
    }

    void close_device(int descriptor) override
    {
        std::erase_if(devices_, [&](const os::Fd& device) { return device.get() == descriptor; });
    }

    void switch_vt(int number) override { terminal_.switch_to(number); }

private:
    static bool is_card(const os::Fd& device) { return drmGetNodeTypeFromFd(device.get()) == DRM_NODE_PRIMARY; }

    void leave()
    {
        set_active(false);
        for (const os::Fd& card : devices_ | std::views::filter(is_card))
            drmDropMaster(card.get());
        terminal_.allow_leaving();
    }

    void come_back()
    {
        terminal_.acknowledge_return();
        for (const os::Fd& card : devices_ | std::views::filter(is_card))
            if (drmSetMaster(card.get()) < 0)
                os::log::warning("cannot take the card back: {}", std::strerror(errno));
        set_active(true);
    }

    os::SignalWatch signals_;
    VirtualTerminal terminal_;
    std::vector<os::Fd> devices_;
};

} // namespace

std::unique_ptr<Seat> open_direct_seat(os::EventLoop& loop, std::optional<int> vt)
{
    return std::make_unique<DirectSeat>(loop, vt);
}

} // namespace drivers
