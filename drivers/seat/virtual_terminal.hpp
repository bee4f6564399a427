#pragma once

#include "drivers/seat/seat.hpp"

namespace drivers {

/// A virtual terminal, switched to and put in graphics mode. The text console comes back when this is destroyed,
/// and also if the process crashes.
class VirtualTerminal : os::Pinned {
public:
    /// The kernel sends `leave_signal` to ask for the terminal, and `return_signal` when it gives it back.
    VirtualTerminal(const TerminalChoice& choice, int leave_signal, int return_signal);
    ~VirtualTerminal();

    /// After a crash, the text console can show only once the server has stopped being master of these.
    void set_cards(const std::vector<int>& descriptors) const;

    void switch_to(int number) const;
    bool is_in_front() const;
    /// Returns false if no switch was waiting.
    bool allow_leaving() const;

private:
    int number_;
};

} // namespace drivers
