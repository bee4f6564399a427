#pragma once

#include "os/event_loop.hpp"
#include "src/server/options.hpp"

namespace server {

/// The backend that was asked for; else DRM when the options or the terminal point to a console; else headless.
BackendKind choose_backend(const Options& options, bool on_text_console);
/// For this process.
BackendKind choose_backend(const Options& options);

/// Logs which it is.
std::unique_ptr<drivers::Backend> open_backend(os::EventLoop& loop, const Options& options);

} // namespace server
