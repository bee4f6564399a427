#include "dix/screen/screen_saver.hpp"

namespace dix {

ScreenSaver::ScreenSaver(os::EventLoop& loop, const SaverSettings& settings, std::span<Display* const> displays)
    : timer_{loop, [this] { on_timer(); }}
{
    for (Display* display : displays) {
        outputs_.push_back({display});
        display->set_blanked(false);
    }
    configure(settings);
}

void ScreenSaver::configure(const SaverSettings& settings)
{
    settings_ = settings;
    set_timer();
}

void ScreenSaver::activate(Cause cause)
{
    if (std::exchange(active_, true) && cause != Cause::request)
        return;
    changed.emit(Change::on, cause);
    update_displays();
    set_timer();
}

void ScreenSaver::reset(Cause cause)
{
    const auto now = os::Clock::now();
    idleness_ended.emit(now - std::exchange(last_input_, now));
    // The timer is not touched for each input event: when it fires early, it is set again for what remains.
    if (!std::exchange(active_, false) && cause != Cause::request)
        return;
    changed.emit(Change::off, cause);
    update_displays();
    set_timer();
}

os::Clock::duration ScreenSaver::unattended_time() const
{
    return suspended_ ? os::Clock::duration{} : os::Clock::now() - std::max(last_input_, last_suspension_);
}

void ScreenSaver::set_suspended(bool suspended)
{
    if (std::exchange(suspended_, suspended))
        last_suspension_ = os::Clock::now();
}

void ScreenSaver::set_covered(int screen, bool covered)
{
    outputs_.at(screen).covered = covered;
}

void ScreenSaver::set_powered(bool powered)
{
    powered_ = powered;
    update_displays();
}

void ScreenSaver::update_displays()
{
    for (Output& output : outputs_) {
        const bool blanked = !powered_ || (active_ && !output.covered);
        if (std::exchange(output.blanked, blanked) != blanked)
            output.display->set_blanked(blanked);
    }
}

void ScreenSaver::set_timer()
{
    timer_.stop();
    if (active_ && settings_.interval.count() != 0)
        timer_.start(settings_.interval);
    else if (!active_ && settings_.timeout.count() != 0)
        timer_.start(settings_.timeout - unattended_time());
}

void ScreenSaver::on_timer()
{
    if (active_)
        changed.emit(Change::cycle, Cause::user);
    else if (unattended_time() >= settings_.timeout)
        activate();
    set_timer();
}

} // namespace dix
