#pragma once

#include "os/event_loop.hpp"
#include "os/signal.hpp"

namespace drivers {

/// Grants access to the console's display and input devices. The server gains and loses that access as the user
/// switches virtual terminals.
class Seat : os::Pinned {
public:
    virtual ~Seat() = default;

    /// Returns a file descriptor that stays open until close_device(), or -1 with errno set.
    virtual int open_device(const std::string& path) = 0;
    virtual void close_device(int descriptor) = 0;
    virtual void switch_vt(int number) = 0;

    bool is_active() const { return active_; }
    /// This is emitted with true after the server regains the devices, and with false before it loses them. With
    /// logind, false comes just after the loss.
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
    /// If no number is given, the server uses the virtual terminal that it was started on, or else a free one.
    std::optional<int> number;
    /// If this is true, the server switches back on exit to the virtual terminal that was active before.
    bool switches_back = true;
};

/// Returns a seat that opens devices directly, which needs root. Without `terminal`, the seat takes no virtual terminal
/// and is always active.
std::unique_ptr<Seat> open_direct_seat(os::EventLoop& loop, std::optional<TerminalChoice> terminal);

/// Returns a seat that gets its devices from logind or seatd, for users other than root. It uses the virtual terminal
/// of the user's session. If that terminal is not active, it switches to `vt`. `card` is the path of any of the seat's
/// cards.
std::unique_ptr<Seat> open_managed_seat(os::EventLoop& loop, std::optional<int> vt, const std::string& card);

/// Detaches from the controlling terminal, so that the server cannot be stopped for writing to it from the background.
/// It does nothing in a session leader.
void leave_controlling_terminal();

/// Returns the number of the virtual terminal on standard input, or nothing if standard input is not one.
std::optional<int> own_text_console();

} // namespace drivers
