#pragma once

#include "os/event_loop.hpp"
#include "os/signal.hpp"

namespace drivers {

/// The right to use the console's display and input devices, which comes and goes as the user switches terminals.
class Seat : os::Pinned {
public:
    virtual ~Seat() = default;

    /// A descriptor that stays open until close_device(), or -1 with errno set.
    virtual int open_device(const std::string& path) = 0;
    virtual void close_device(int descriptor) = 0;
    virtual void switch_vt(int number) = 0;

    bool is_active() const { return active_; }
    /// Emitted after the devices are given back, and before they are taken away; with logind, just after.
    os::Signal<bool> activity_changed;

protected:
    void set_active(bool active)
    {
        if (std::exchange(active_, active) != active)
            activity_changed.emit(active);
    }

private:
    bool active_ = false;
};

struct TerminalChoice {
    /// Without one, it is the terminal that the server was started on, or else a free one.
    std::optional<int> number;
    /// Whether to go back, on exit, to the terminal that was active.
    bool switches_back = true;
};

/// For root: opens devices itself. Without a choice of virtual terminal, it leaves them all alone and is always
/// active.
std::unique_ptr<Seat> open_direct_seat(os::EventLoop& loop, std::optional<TerminalChoice> terminal);

/// For other users: asks logind or seatd, which give the terminal of the user's session. If that is not in front,
/// it switches to `vt`.
std::unique_ptr<Seat> open_managed_seat(os::EventLoop& loop, std::optional<int> vt);

/// Afterwards, the terminal that the server was started from cannot stop it for writing there in the background.
void leave_controlling_terminal();

/// The number of the virtual terminal that is standard input, if it is one.
std::optional<int> own_text_console();

} // namespace drivers
