#include "src/server/capture/observers.hpp"

#include "dix/trace/tracer.hpp"
#include "os/output_file.hpp"

namespace server {
namespace {

void log_client(const dix::Client& client, std::string_view change)
{
    os::log::warning("audit: {} has {}, with IDs from {:#x}", client.peer().describe(), change, client.owner().base);
}

} // namespace

Observers::Observers(const Options& options, int display)
    : tracing_{options.capture.tracing},
      logs_errors_{options.log.level == os::log::Level::debug || options.log.file_level == os::log::Level::debug},
      logs_clients_{options.log.audit_level >= 2}
{
    const CaptureSettings& capture = options.capture;
    if (!capture.screenshot.empty())
        screenshot_.emplace(capture.screenshot);
    if (capture.trace.empty() && (!tracing_.clients.empty() || !tracing_.messages.empty() || tracing_.prints_whole))
        throw UsageError{"-traceclients, -tracerequests and -tracewhole need -trace"};
    // It holds every key that is pressed.
    if (!capture.trace.empty())
        trace_file_ = os::open_output_file("-trace", capture.trace, 0600);
    if (capture.framebuffer_directory || capture.shares_framebuffers)
        framebuffers_.emplace(capture.framebuffer_directory, display);
}

drivers::FramebufferSource Observers::framebuffers()
{
    return framebuffers_ ? std::bind_front(&XwdFramebuffers::allocate, &*framebuffers_) : drivers::FramebufferSource{};
}

std::vector<os::Subscription> Observers::follow(dix::Server& server)
{
    auto subscriptions = screenshot_ ? screenshot_->follow(server) : std::vector<os::Subscription>{};
    if (framebuffers_)
        subscriptions.push_back(framebuffers_->follow(server));
    if (trace_file_ || logs_errors_)
        subscriptions.push_back(std::make_shared<dix::Tracer>(server, trace_file_, tracing_));
    if (logs_clients_) {
        subscriptions.push_back(server.dispatcher.traffic.setup_reply.subscribe(
            [](const dix::Client& client, wire::Bytes) { log_client(client, "connected"); }));
        subscriptions.push_back(
            server.signals.client_closing.subscribe([](const dix::Client& client) { log_client(client, "left"); }));
    }
    return subscriptions;
}

bool Observers::finish(const dix::Server& server)
{
    try {
        if (screenshot_)
            screenshot_->save(*server.screens.front());
        return true;
    } catch (const std::exception& failure) {
        os::log::error("{}", failure.what());
        return false;
    }
}

} // namespace server
