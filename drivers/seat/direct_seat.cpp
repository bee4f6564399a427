#include "drivers/seat/seat.hpp"
#include "drivers/seat/virtual_terminal.hpp"
#include "os/log.hpp"
#include "os/signal_watch.hpp"

#include <algorithm>
#include <csignal>

#include <fcntl.h>
#include <xf86drm.h>

namespace drivers {
namespace {

class DirectSeat : public Seat {
public:
    // SIGUSR1 is taken: it tells the parent that the server is ready.
    DirectSeat(os::EventLoop& loop, std::optional<TerminalChoice> choice)
        : signals_{loop, {SIGUSR2, SIGRTMIN}, [this](int signal) { signal == SIGUSR2 ? leave() : come_back(); }},
          retry_{loop, [this] { take_cards(); }}
    {
        if (choice)
            terminal_.emplace(*choice, SIGUSR2, SIGRTMIN);
        set_active(true);
    }

    int open_device(const std::string& path) override
    {
        os::Fd device{::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)};
        if (!device)
            return -1;
        const int descriptor = devices_.emplace_back(std::move(device)).get();
        if (drmGetNodeTypeFromFd(descriptor) == DRM_NODE_PRIMARY)
            cards_.push_back(descriptor);
        if (terminal_)
            terminal_->set_cards(cards_);
        return descriptor;
    }

    void close_device(int descriptor) override
    {
        std::erase(cards_, descriptor);
        if (terminal_)
            terminal_->set_cards(cards_);
        std::erase_if(devices_, [&](const os::Fd& device) { return device.get() == descriptor; });
    }

    void switch_vt(int number) override
    {
        if (terminal_)
            terminal_->switch_to(number);
    }

private:
    void leave()
    {
        if (!terminal_)
            return;
        retry_.stop();
        set_active(false);
        for (const int card : cards_)
            drmDropMaster(card);
        if (!terminal_->allow_leaving())
            come_back();
    }

    /// After quick switches, the two signals can arrive in either order. The kernel needs no answer to this one.
    void come_back()
    {
        if (!terminal_ || !terminal_->is_in_front())
            return;
        if (!take_cards())
            os::log::warning("waiting for another program to let go of the card");
        // The keyboard comes back even if a card does not, so that the user can switch away again.
        set_active(true);
    }

    bool take_cards()
    {
        // A card that has been unplugged is not worth waiting for.
        const auto is_missed = [](int card) { return drmSetMaster(card) != 0 && errno != ENODEV; };
        const bool has_all = std::ranges::count_if(cards_, is_missed) == 0;
        if (!has_all)
            retry_.start(std::chrono::milliseconds{100});
        return has_all;
    }

    os::SignalWatch signals_;
    std::optional<VirtualTerminal> terminal_;
    os::Timer retry_;
    std::vector<os::Fd> devices_;
    std::vector<int> cards_;
};

} // namespace

std::unique_ptr<Seat> open_direct_seat(os::EventLoop& loop, std::optional<TerminalChoice> terminal)
{
    return std::make_unique<DirectSeat>(loop, terminal);
}

} // namespace drivers
