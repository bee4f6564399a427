#pragma once

#include "src/server/capture/screenshot.hpp"
#include "src/server/capture/xwd_framebuffers.hpp"
#include "src/server/options.hpp"

namespace server {

/// All that lets people see what a server does: -screenshot, -trace, -verbose, -audit, -fbdir and -shmem.
/// It outlives server resets.
class Observers : os::Pinned {
public:
    Observers(const Options& options, int display);

    /// Empty unless the framebuffers are to be where other programs can read them.
    drivers::FramebufferSource framebuffers();
    /// For each generation, once it has its extensions. The result must not outlive the server.
    [[nodiscard]] std::vector<os::Subscription> follow(dix::Server& server);
    /// Before the last generation ends. Returns false, and logs why, if something could not be saved.
    bool finish(const dix::Server& server);

private:
    os::Fd trace_file_;
    bool logs_errors_;
    bool logs_clients_;
    std::optional<Screenshot> screenshot_;
    std::optional<XwdFramebuffers> framebuffers_;
};

} // namespace server
