#pragma once

#include "os/event_loop.hpp"
#include "src/server/options.hpp"

namespace server {

/// Returns the backend that the options name. If they name none, it returns DRM when the options or the terminal
/// indicate a console, and otherwise headless.
BackendKind choose_backend(const Options& options, bool on_text_console);

/// Holds the values and callbacks that backends need from the rest of the server.
struct BackendLinks {
    int display = 0;
    drivers::FramebufferSource framebuffers;
    /// This is called when the user closes the nested window.
    std::function<void()> on_closed;
};

/// Opens the backend that the options name, and logs which one it is.
std::unique_ptr<drivers::Backend> open_backend(os::EventLoop& loop, const Options& options, const BackendLinks& links);

} // namespace server
