#include "src/server/backends.hpp"

#include "drivers/drm/buffer/dumb_memory.hpp"
#include "drivers/drm/drm.hpp"
#include "drivers/nested/nested.hpp"
#include "os/log.hpp"
#include "src/server/console.hpp"

#include <cstring>

#include <unistd.h>

namespace server {
namespace {

/// As on Xvfb, the monitors all start at the top left corner.
drivers::ScreenFormat joined(std::span<const drivers::ScreenFormat> screens)
{
    drivers::ScreenFormat one = screens.front();
    for (const drivers::ScreenFormat& screen : screens) {
        if (screen.depth != one.depth)
            throw UsageError{"+xinerama: the screens must have the same depth"};
        one.size = {std::max(one.size.width, screen.size.width), std::max(one.size.height, screen.size.height)};
        one.monitors.push_back(screen.size);
    }
    return one;
}

std::vector<drivers::ScreenFormat> screen_formats(const Options& options, drivers::ScreenFormat usual)
{
    const ConfiguredScreen& configured = options.configured_screen;
    usual.size = configured.size.value_or(usual.size);
    usual.depth = configured.depth.value_or(usual.depth);
    auto screens = options.screens.empty() ? std::vector{usual} : options.screens;
    for (drivers::ScreenFormat& screen : screens) {
        screen.frame_rate = options.frame_rate;
        screen.modes = configured.modes;
        screen.has_measured_monitors = options.has_measured_monitors;
    }
    return options.joins_screens ? std::vector{joined(screens)} : screens;
}

std::unique_ptr<drivers::Backend> start_drm(os::EventLoop& loop, const Options& options)
{
    if (!options.screens.empty())
        os::log::warning("-screen is ignored: the drm backend uses the monitor's preferred mode");
    if (!options.gpu.render_node.empty())
        os::log::warning("-rendernode is ignored: the drm backend uses the GPU of its card");
    return drivers::open_drm(loop, console_settings(options));
}

std::unique_ptr<drivers::Backend> start_nested(os::EventLoop& loop, const Options& options, const BackendLinks& links)
{
    if (options.screens.size() > 1)
        throw UsageError{"-screen: the nested backend has one screen"};
    if (!options.console.device.empty())
        throw UsageError{"-device: the nested backend uses no card"};
    if (!options.gpu.render_node.empty() || options.gpu.renderer == drivers::RendererChoice::gles)
        throw UsageError{"-rendernode and -renderer gles: the nested backend uses no GPU"};
    const auto screen = screen_formats(options, {.size = {1024, 768}}).front();
    auto backend = drivers::open_nested(loop, screen, fmt::format("Xebec :{}", links.display), links.on_closed);
    os::log::info("using the nested backend; start programs with DISPLAY=:{}", links.display);
    return backend;
}

std::unique_ptr<drivers::Backend> start_headless(const Options& options, const BackendLinks& links)
{
    const std::string& card = options.console.device;
    drivers::FramebufferSource source = links.framebuffers;
    if (!card.empty())
        source = [memory = drivers::DumbMemory{card}](int, render::Size size, int depth) {
            return memory.allocate(size, depth);
        };
    if (const std::string& node = options.gpu.render_node; !node.empty()) {
        if (node != "auto" && ::access(node.c_str(), F_OK) < 0)
            throw UsageError{
                fmt::format("-rendernode {}: {}; name one of /dev/dri/renderD*, or auto", node, std::strerror(errno))};
        if (options.gpu.renderer == drivers::RendererChoice::software)
            os::log::warning("-rendernode is ignored: the renderer is software");
    }
    const auto screens = screen_formats(options, {});
    auto backend = drivers::open_headless(screens, source, options.gpu);
    os::log::info("using the headless backend, {}x{} at depth {}{}", screens[0].size.width, screens[0].size.height,
                  screens[0].depth, card.empty() ? "" : ", in a dumb buffer on " + card);
    return backend;
}

} // namespace

BackendKind choose_backend(const Options& options, bool on_text_console)
{
    if (options.backend)
        return *options.backend;
    const bool console =
        options.console.vt || !options.console.seat.empty() || (on_text_console && options.screens.empty());
    return console ? BackendKind::drm : BackendKind::headless;
}

std::unique_ptr<drivers::Backend> open_backend(os::EventLoop& loop, const Options& options, const BackendLinks& links)
{
    const BackendKind kind = options.backend.value();
    if (links.framebuffers && (kind != BackendKind::headless || !options.console.device.empty()))
        throw UsageError{"-fbdir and -shmem are for the headless backend, without -device"};
    switch (kind) {
    case BackendKind::drm: return start_drm(loop, options);
    case BackendKind::nested: return start_nested(loop, options, links);
    default: return start_headless(options, links);
    }
}

} // namespace server
