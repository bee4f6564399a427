#pragma once

#include "drivers/seat/seat.hpp"

namespace drivers {

/// Activates a virtual terminal and puts it in graphics mode. The text console is restored when this object is
/// destroyed, and also if the process crashes.
class VirtualTerminal : os::Pinned {
public:
    /// The kernel sends `leave_signal` to ask for the terminal, and `return_signal` when it gives it back.
    VirtualTerminal(const TerminalChoice& choice, int leave_signal, int return_signal);
    ~VirtualTerminal();

    /// Registers the DRM cards on which to drop master when the text console is restored. After a crash, the console
    /// cannot appear until that is done.
    void set_cards(const std::vector<int>& descriptors) const;

    void switch_to(int number) const;
    bool is_in_front() const;
    /// Acknowledges the kernel's request to switch away. Returns false if no switch was pending.
    bool allow_leaving() const;

private:
    int number_;
};

} // namespace drivers
