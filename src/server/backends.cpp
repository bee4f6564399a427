#include "src/server/backends.hpp"

#include "os/log.hpp"

namespace server {

BackendKind choose_backend(const Options& options, bool on_text_console)
{
    if (options.backend)
        return *options.backend;
    const bool console = options.vt || options.seat || (on_text_console && options.screens.empty());
    return console ? BackendKind::drm : BackendKind::headless;
}

std::unique_ptr<drivers::Backend> open_backend(os::EventLoop&, const Options& options)
{
    if (choose_backend(options, false) == BackendKind::drm)
        throw UsageError{"-backend drm: this build has no DRM backend"};
    if (!options.device.empty())
        throw UsageError{"-device: the headless backend draws in memory, and uses no card"};
    const auto screens = options.screens.empty() ? std::vector<drivers::ScreenFormat>(1) : options.screens;
    const auto& [size, depth] = screens.front();
    os::log::info("using the headless backend, {}x{} at depth {}", size.width, size.height, depth);
    return drivers::open_headless(screens);
}

} // namespace server
