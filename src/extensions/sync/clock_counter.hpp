#pragma once

#include "os/event_loop.hpp"
#include "src/extensions/sync/counter.hpp"

namespace extensions::sync {

/// Implements a system counter of milliseconds. Its timer runs only while a trigger waits for a value that is yet to
/// come.
class ClockCounter : public Counter {
public:
    using Reading = std::function<os::Clock::duration()>;

    ClockCounter(x::Id id, os::EventLoop& loop, Reading read);

    bool is_system_counter() const override { return true; }
    void refresh() override;
    /// Tells the counter that its clock has just jumped from `reached` back to zero.
    void restart(os::Clock::duration reached);

private:
    void expect(std::int64_t value) override;
    void plan();

    Reading read_;
    os::Timer timer_;
    /// The timer is set to fire when the counter reaches this value.
    std::int64_t expected_ = 0;
};

} // namespace extensions::sync
