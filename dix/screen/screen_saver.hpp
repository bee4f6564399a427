#pragma once

#include "dix/screen/display.hpp"
#include "dix/settings.hpp"
#include "os/event_loop.hpp"
#include "os/signal.hpp"

namespace dix {

/// Knows how long there has been no input, and blanks the displays when that is too long.
class ScreenSaver : os::Pinned {
public:
    enum class Change { off, on, cycle };
    enum class Cause { user, request };

    ScreenSaver(os::EventLoop& loop, const SaverSettings& settings, std::span<Display* const> displays);

    const SaverSettings& settings() const { return settings_; }
    void configure(const SaverSettings& settings);

    bool is_active() const { return active_; }
    void activate(Cause cause = Cause::user);
    /// Restarts the idle time, because there was input or a client said to act as if there was.
    void reset(Cause cause = Cause::user);

    os::Clock::duration idle_time() const { return os::Clock::now() - last_input_; }
    /// Returns the idle time since the last suspension ended, which is what timeouts are measured against.
    os::Clock::duration unattended_time() const;
    void set_suspended(bool suspended);

    /// A screen that a client's own saver covers is not blanked.
    void set_covered(int screen, bool covered);
    /// Without power, all screens are blanked, even those that are covered.
    void set_powered(bool powered);

    /// This is emitted before the displays follow.
    os::Signal<Change, Cause> changed;
    /// This is emitted at each reset(), with the idle time that it ended.
    os::Signal<os::Clock::duration> idleness_ended;

private:
    struct Output {
        Display* display;
        bool covered = false;
        bool blanked = false;
    };

    void update_displays();
    void set_timer();
    void on_timer();

    SaverSettings settings_;
    std::vector<Output> outputs_;
    os::Timer timer_;
    os::Clock::time_point last_input_ = os::Clock::now();
    os::Clock::time_point last_suspension_;
    bool active_ = false;
    bool suspended_ = false;
    bool powered_ = true;
};

} // namespace dix
