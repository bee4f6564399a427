#pragma once

#include "os/fd.hpp"
#include "os/handle.hpp"

#include <optional>

namespace drivers {

/// A virtual terminal, switched to and put in graphics mode. The text console comes back when this is destroyed,
/// and also if the process crashes.
class VirtualTerminal : os::Pinned {
public:
    /// The kernel sends `leave_signal` to ask for the terminal, and `return_signal` when it gives it back.
    VirtualTerminal(std::optional<int> number, int leave_signal, int return_signal);
    ~VirtualTerminal();

    void switch_to(int number) const;
    void allow_leaving() const;
    void acknowledge_return() const;

private:
    os::Fd terminal_;
};

} // namespace drivers
