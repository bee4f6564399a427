#pragma once

#include "src/server/capture/screenshot.hpp"
#include "src/server/capture/xwd_framebuffers.hpp"
#include "src/server/options.hpp"

namespace server {

/// Owns all that lets people see what a server does: -screenshot, -trace, -verbose, -audit, -fbdir and -shmem. It
/// outlives server resets.
class Observers : os::Pinned {
public:
    Observers(const Options& options, int display);

    /// Returns a source of framebuffers that other programs can read, or an empty function if none is wanted.
    drivers::FramebufferSource framebuffers();
    /// Observes a server. Call it for each generation, once it has its extensions. The result must not outlive the
    /// server.
    [[nodiscard]] std::vector<os::Subscription> follow(dix::Server& server);
    /// Saves what was captured. Call it before the last generation ends. Returns false, and logs why, if something
    /// could not be saved.
    bool finish(const dix::Server& server);

private:
    os::Fd trace_file_;
    dix::TraceSettings tracing_;
    bool logs_errors_;
    bool logs_clients_;
    std::optional<Screenshot> screenshot_;
    std::optional<XwdFramebuffers> framebuffers_;
};

} // namespace server
