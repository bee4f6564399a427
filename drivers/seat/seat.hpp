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
    /// Emitted before the devices are taken away, and after they are given back.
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

/// For root: takes a virtual terminal, and opens devices itself. With no number, it takes the terminal that the server
/// was started on, or else a free one.
std::unique_ptr<Seat> open_direct_seat(os::EventLoop& loop, std::optional<int> vt);

/// For other users: asks logind or seatd, which give the terminal that the user is on.
std::unique_ptr<Seat> open_managed_seat(os::EventLoop& loop);

/// The number of the virtual terminal that is standard input, if it is one.
std::optional<int> own_text_console();

} // namespace drivers
