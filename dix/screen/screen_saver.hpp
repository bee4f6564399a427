#pragma once

#include "dix/screen/display.hpp"
#include "dix/settings.hpp"
#include "os/event_loop.hpp"

namespace dix {

/// Blanks the displays when there has been no input for a while.
class ScreenSaver : os::Pinned {
public:
    ScreenSaver(os::EventLoop& loop, const SaverSettings& settings, std::span<Display* const> displays);

    const SaverSettings& settings() const { return settings_; }
    void configure(const SaverSettings& settings);

    void activate();
    /// There was input, or a client said to act as if there was.
    void reset();

private:
    void set_blanked(bool blanked);
    void check_idle_time();

    SaverSettings settings_;
    std::vector<Display*> displays_;
    os::Timer timer_;
    os::Clock::time_point last_input_ = os::Clock::now();
    bool active_ = false;
};

} // namespace dix
