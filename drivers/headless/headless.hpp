#pragma once

#include "drivers/backend.hpp"
#include "drivers/gpu/gpu_settings.hpp"

#include <span>

namespace drivers {

struct ScreenFormat {
    render::Size size{1280, 1024};
    int depth = 24;
    int frame_rate = 60;
    /// These monitors are enabled at the start. If none is given, one shows the whole screen.
    std::vector<render::Size> monitors;
    /// These are offered beside the common modes, and in their place where they have the same name.
    std::vector<dix::VideoMode> modes;
    /// If this is true, outputs have a physical size, and the first is primary. On Xvfb neither is so.
    bool has_measured_monitors = true;
};

/// Makes a screen's framebuffer, all zero, at the start and for each new size.
using FramebufferSource = std::function<render::Buffer(int screen, render::Size size, int depth)>;

/// Opens a backend with screens that no one sees. Input comes only from XTEST. Without a source, the framebuffers are
/// ordinary memory.
std::unique_ptr<Backend> open_headless(std::span<const ScreenFormat> screens, const FramebufferSource& source = {},
                                       const GpuSettings& gpu = {});

} // namespace drivers
