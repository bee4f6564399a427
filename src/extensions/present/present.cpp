#include "dix/protocol/over_limit.hpp"
#include "src/extensions/dri3/syncobj.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/present/queue.hpp"
#include "src/extensions/version.hpp"
#include "src/extensions/xfixes/region.hpp"

namespace extensions::present {
namespace {

using dix::Access;
using dix::Client;
using dix::Window;

constexpr std::size_t most_notices = 256;

struct State {
    /// These windows have a queue.
    std::vector<os::Weak<Window>> presenting_windows;
    std::vector<os::Subscription> subscriptions;
};

Queue& queue_of(State& state, Window& window)
{
    auto& queue = window.attachments.get<std::optional<Queue>>();
    if (!queue) {
        state.presenting_windows.emplace_back(&window);
        queue.emplace(window);
    }
    return *queue;
}

void prune_queues(State& state)
{
    for (const auto& window : state.presenting_windows)
        if (window)
            queue_of(state, *window).prune();
}

/// Others may keep the window's memory alive, but it takes no more frames.
void forget_window(State& state, Window& window)
{
    free_event_contexts(window);
    if (auto* queue = window.attachments.find<std::optional<Queue>>()) {
        queue->reset();
        std::erase(state.presenting_windows, &window);
    }
}

/// When a request is due, in frames or in microseconds. `earliest` is `now` if it need not wait for the next.
std::uint64_t due_time(const auto& request, std::uint64_t now, std::uint64_t earliest)
{
    if (request.remainder >= std::max<std::uint64_t>(request.divisor, 1))
        throw x::BadValue{request.remainder};
    if (request.target_msc > now)
        return request.target_msc;
    if (request.divisor == 0)
        return earliest;
    const std::uint64_t phase = earliest % request.divisor;
    const std::uint64_t wait =
        phase <= request.remainder ? request.remainder - phase : request.divisor - (phase - request.remainder);
    return earliest + std::min(wait, std::numeric_limits<std::uint64_t>::max() - earliest);
}

std::uint64_t due_frame(FrameClock& clock, const auto& request)
{
    const FrameClock::Frame now = clock.current();
    const int delay = request.options & xp::option::async ? 0 : 1;
    if (request.options & xp::option::ust)
        return clock.first_from(due_time(request, now.ust, now.ust + delay));
    return due_time(request, now.msc, now.msc + delay);
}

bool has_gpu(const dix::Server& server)
{
    return std::ranges::any_of(server.screens, [](const auto& screen) { return screen->display().render_device(); });
}

xp::QueryVersionReply query_version(Client& client, const xp::QueryVersion& request)
{
    const std::uint32_t minor = dri3::offers_syncobjs(client.server()) ? 4 : has_gpu(client.server()) ? 3 : 2;
    return lesser_version<xp::QueryVersionReply>({request.major_version, request.minor_version}, {1, minor});
}

/// `synchronise(update, window)` fills in what the two kinds of request differ in.
void present(State& state, Client& client, const auto& request, const auto& synchronise)
{
    if (request.options & xp::option::async_may_tear && !has_gpu(client.server()))
        throw x::BadValue{request.options};
    auto& window = client.find<Window>(request.window, Access::write);
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::read);
    pixmap.require_format(window.screen(), window.depth());
    Update update{.pixmap = share(&pixmap),
                  .serial = request.serial,
                  .options = request.options,
                  .corner = {request.x_off, request.y_off},
                  .area = pixmap.bounds(),
                  .is_all_valid = request.valid == x::none};
    for (const x::Id id : {request.valid, request.update}) {
        if (const auto* limit = client.find_unless_none<xfixes::Region>(id, Access::read)) {
            require_combinable(client, update.area, limit->pixels());
            update.area &= limit->pixels();
        }
    }
    update.charge = charge_for(client, update.area);
    update.area.translate(update.corner);
    synchronise(update, window);

    if (request.notifies.size() > most_notices)
        throw dix::OverLimit{"notifications for one frame"};
    Operation operation{&client, xp::CompleteKind::pixmap, {{&window, request.serial}}, std::move(update)};
    for (const xp::Notify other : request.notifies)
        operation.notices.push_back({&client.find<Window>(other.window, Access::inspect), other.serial});
    Queue& queue = queue_of(state, window);
    const std::uint64_t msc = due_frame(queue.clock(), request);
    operation.is_immediate = request.options & xp::option::async && msc <= queue.clock().current().msc;
    queue.add(msc, std::move(operation));
}

void present_pixmap(State& state, Client& client, const xp::Pixmap& request)
{
    present(state, client, request, [&](Update& update, const Window&) {
        update.wait_fence = client.find_unless_none<sync::Fence>(request.wait_fence, Access::read);
        update.idle_fence = client.find_unless_none<sync::Fence>(request.idle_fence, Access::write);
    });
}

void present_pixmap_synced(State& state, Client& client, const xp::PixmapSynced& request)
{
    present(state, client, request, [&](Update& update, const Window& window) {
        const auto& acquire = client.find<dri3::Syncobj>(request.acquire_syncobj, Access::read);
        const auto& release = client.find<dri3::Syncobj>(request.release_syncobj, Access::write);
        if (request.acquire_point == 0 || request.release_point == 0 ||
            (&acquire == &release && request.acquire_point >= request.release_point))
            throw x::BadValue{request.release_point};
        update.acquire = {acquire.timeline, request.acquire_point};
        update.release = std::make_unique<ReleasePoint>(TimelinePoint{release.timeline, request.release_point},
                                                        window.screen().renderer());
    });
}

void notify_msc(State& state, Client& client, const xp::NotifyMSC& request)
{
    auto& window = client.find<Window>(request.window, Access::inspect);
    Queue& queue = queue_of(state, window);
    const std::uint64_t now = queue.clock().current().msc;
    // With no divisor it answers at once, which is how clients ask for the current frame.
    queue.add(due_time(request, now, request.divisor == 0 ? now : now + 1),
              {&client, xp::CompleteKind::notify_msc, {{&window, request.serial}}});
}

void select_input(Client& client, const xp::SelectInput& request)
{
    auto& window = client.find<Window>(request.window, Access::inspect);
    if (auto* context = client.try_find<EventContext>(request.eid, Access::manage)) {
        if (context->window != &window || context->client != &client)
            throw x::BadMatch{};
        context->mask = request.event_mask;
        if (request.event_mask == 0)
            client.destroy<EventContext>(request.eid);
    } else if (request.event_mask != 0) {
        client.create<EventContext>(client.unused_id(request.eid), client, window).mask = request.event_mask;
    }
}

xp::QueryCapabilitiesReply query_capabilities(Client& client, const xp::QueryCapabilities& request)
{
    // Any other of the server's own IDs is taken for a CRTC. Only the first screen can have monitors.
    const bool is_crtc = request.target != x::none &&
                         client.server().resources.server_owner().in_range(request.target) &&
                         !client.try_find<Window>(request.target, Access::inspect);
    const dix::Screen& screen =
        is_crtc ? *client.server().screens.front() : client.find<Window>(request.target, Access::inspect).screen();
    const dix::RenderDevice* device = screen.display().render_device();
    return {(screen.display().can_flip_between_vblanks() ? xp::capability::async : 0U) |
            (device && device->has_timelines() ? xp::capability::syncobj : 0U)};
}

void report_screen_sizes(const dix::Server& server)
{
    for (const auto& screen : server.screens)
        report_root_size(screen->root());
}

} // namespace
} // namespace extensions::present

namespace extensions {

void install_present(Context& context)
{
    auto& state = context.attachments.get<present::State>();
    dix::Signals& signals = context.server.signals;
    state.subscriptions = {
        signals.tree_changed.subscribe([&context] { present::report_screen_sizes(context.server); }),
        signals.window_destroyed.subscribe([&state](dix::Window& window) { present::forget_window(state, window); }),
        signals.client_closing.subscribe([&state](dix::Client&) { present::prune_queues(state); }),
    };

    dix::RequestTable& table = context.server.requests;
    table.on(present::query_version);
    table.on(state, present::present_pixmap);
    if (dri3::offers_syncobjs(context.server))
        table.on(state, present::present_pixmap_synced);
    table.on(state, present::notify_msc);
    table.on(present::select_input);
    table.on(present::query_capabilities);
}

} // namespace extensions
