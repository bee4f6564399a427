#include "dix/screen/screen_saver.hpp"

namespace dix {

ScreenSaver::ScreenSaver(os::EventLoop& loop, const SaverSettings& settings, std::span<Display* const> displays)
    : displays_{displays.begin(), displays.end()}, timer_{loop, [this] { check_idle_time(); }}
{
    set_blanked(false);
    configure(settings);
}

void ScreenSaver::configure(const SaverSettings& settings)
{
    settings_ = settings;
    check_idle_time();
}

void ScreenSaver::activate()
{
    if (!active_)
        set_blanked(true);
}

void ScreenSaver::reset()
{
    // The timer is not touched for each input event: when it fires early, it is set again for what remains.
    last_input_ = os::Clock::now();
    if (active_) {
        set_blanked(false);
        check_idle_time();
    }
}

void ScreenSaver::set_blanked(bool blanked)
{
    active_ = blanked;
    for (Display* display : displays_)
        display->set_blanked(blanked);
}

void ScreenSaver::check_idle_time()
{
    timer_.stop();
    if (settings_.timeout.count() == 0)
        return;
    const auto remaining = last_input_ + settings_.timeout - os::Clock::now();
    if (remaining.count() > 0)
        timer_.start(remaining);
    else
        activate();
}

} // namespace dix
