#pragma once

#include "os/event_loop.hpp"
#include "src/server/options.hpp"

namespace server {

/// The backend that was asked for; else DRM when the options or the terminal point to a console; else headless.
BackendKind choose_backend(const Options& options, bool on_text_console);

/// What backends need from the rest of the server.
struct BackendLinks {
    int display = 0;
    drivers::FramebufferSource framebuffers;
    /// The user has closed the nested window.
    std::function<void()> on_closed;
};

/// The options name the backend. It logs which it is.
std::unique_ptr<drivers::Backend> open_backend(os::EventLoop& loop, const Options& options, const BackendLinks& links);

} // namespace server
