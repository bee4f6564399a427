#include "src/server/backends.hpp"

#include "drivers/drm/drm.hpp"
#include "drivers/seat/seat.hpp"
#include "os/log.hpp"
#include "src/server/console.hpp"

namespace server {

BackendKind choose_backend(const Options& options, bool on_text_console)
{
    if (options.backend)
        return *options.backend;
    const bool console =
        options.console.vt || !options.console.seat.empty() || (on_text_console && options.screens.empty());
    return console ? BackendKind::drm : BackendKind::headless;
}

BackendKind choose_backend(const Options& options)
{
    return choose_backend(options, drivers::own_text_console().has_value());
}

std::unique_ptr<drivers::Backend> open_backend(os::EventLoop& loop, const Options& options)
{
    if (choose_backend(options) == BackendKind::drm) {
        if (!options.screens.empty())
            os::log::warning("-screen is ignored: the drm backend uses the monitor's preferred mode");
        return drivers::open_drm(loop, console_settings(options));
    }
    if (!options.console.device.empty())
        throw UsageError{"-device: the headless backend draws in memory, and uses no card"};
    const auto screens = options.screens.empty() ? std::vector<drivers::ScreenFormat>(1) : options.screens;
    const auto& [size, depth] = screens.front();
    os::log::info("using the headless backend, {}x{} at depth {}", size.width, size.height, depth);
    return drivers::open_headless(screens);
}

} // namespace server
