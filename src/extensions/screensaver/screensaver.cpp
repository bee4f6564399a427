#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/time.hpp"
#include "dix/window/tree_claims.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/screensaver/window_plan.hpp"

namespace extensions::screensaver {
namespace {

namespace xs = x::screensaver;
using dix::Client;
using Change = dix::ScreenSaver::Change;
using Cause = dix::ScreenSaver::Cause;

struct ScreenState {
    x::Id window_id = x::none;
    dix::EventSelections selections;
    std::optional<WindowPlan> plan;
    /// The colormap that the saver's window has pushed out.
    os::Weak<dix::Colormap> displaced;
    /// This says whether the window is to appear or to go, until that has been done.
    std::optional<Change> pending;

    xs::Kind kind(const dix::SaverSettings& settings) const
    {
        return plan ? xs::Kind::external : settings.prefer_blanking ? xs::Kind::blanked : xs::Kind::internal;
    }
};

/// How many more times a client has suspended the saver than resumed it, as an attachment of the client.
struct Suspensions {
    std::uint64_t count = 0;
};

std::uint32_t milliseconds_of(os::Clock::duration time)
{
    const std::int64_t count = std::chrono::floor<std::chrono::milliseconds>(time).count();
    return std::clamp<std::int64_t>(count, 0, std::numeric_limits<std::uint32_t>::max());
}

/// Lets clients follow the core's screen saver, hold it off, and supply its window.
class Service : os::Pinned {
public:
    explicit Service(dix::Server& server)
        : server_{server},
          screens_(server.screens.size()),
          waiter_{server.dispatcher.holds, [this] { update_windows(); }},
          changes_{server.saver.changed.subscribe(std::bind_front(&Service::follow, this))},
          closings_{server.signals.client_closing.subscribe(std::bind_front(&Service::forget, this))}
    {
        for (ScreenState& state : screens_)
            state.window_id = server.resources.next_server_id();
    }

    xs::QueryInfoReply query_info(Client& client, const xs::QueryInfo& request)
    {
        const ScreenState& state = screens_[screen_of(client, request).index()];
        const dix::ScreenSaver& saver = server_.saver;
        xs::QueryInfoReply reply{.state = static_cast<int>(xs::State::disabled),
                                 .saver_window = state.window_id,
                                 .ms_since_user_input = milliseconds_of(saver.idle_time()),
                                 .event_mask = state.selections.of(client),
                                 .kind = state.kind(saver.settings())};
        if (saver.is_active()) {
            reply.state = static_cast<int>(xs::State::on);
            // As on X.Org, this counts from the timeout, and so wraps for a saver that was forced on before it.
            if (saver.settings().timeout.count() != 0)
                reply.ms_until_server = reply.ms_since_user_input - milliseconds_of(saver.settings().timeout);
        } else if (saver.settings().timeout.count() != 0) {
            reply.state = static_cast<int>(xs::State::off);
            reply.ms_until_server = milliseconds_of(saver.settings().timeout - saver.unattended_time());
        }
        return reply;
    }

    void select_input(Client& client, const xs::SelectInput& request)
    {
        screens_[screen_of(client, request).index()].selections.select(client, request.event_mask);
    }

    void set_attributes(Client& client, const xs::SetAttributes& request)
    {
        dix::Screen& screen = screen_of(client, request);
        WindowPlan wanted{client, screen, request};
        auto& plan = screens_[screen.index()].plan;
        if (plan && plan->client() != &client)
            throw x::BadAccess{};
        plan.emplace(std::move(wanted));
    }

    void unset_attributes(Client& client, const xs::UnsetAttributes& request)
    {
        auto& plan = screens_[screen_of(client, request).index()].plan;
        if (plan && plan->client() == &client)
            plan.reset();
    }

    void suspend(Client& client, const xs::Suspend& request)
    {
        std::uint64_t& count = client.attachments.get<Suspensions>().count;
        const bool was_suspending = count > 0;
        if (request.suspend)
            ++count;
        else if (was_suspending)
            --count;
        if (was_suspending != (count > 0))
            count_suspenders(was_suspending ? -1 : +1);
    }

private:
    static dix::Screen& screen_of(Client& client, const auto& request)
    {
        return client.find<dix::Drawable>(request.drawable, dix::Access::inspect).screen();
    }

    void count_suspenders(int change)
    {
        suspenders_ += change;
        server_.saver.set_suspended(suspenders_ > 0);
    }

    void forget(Client& client)
    {
        for (ScreenState& state : screens_)
            if (state.plan && !state.plan->client())
                state.plan.reset();
        if (const auto* suspensions = client.attachments.find<Suspensions>(); suspensions && suspensions->count > 0)
            count_suspenders(-1);
    }

    void follow(Change change, Cause cause)
    {
        const xs::State news = change == Change::on    ? xs::State::on
                               : change == Change::off ? xs::State::off
                                                       : xs::State::cycle;
        for (const auto& screen : server_.screens) {
            ScreenState& state = screens_[screen->index()];
            if (change == Change::off || (change == Change::on && state.plan)) {
                state.pending = change;
                server_.saver.set_covered(screen->index(), change == Change::on);
            }
        }
        update_windows();
        for (const auto& screen : server_.screens) {
            const ScreenState& state = screens_[screen->index()];
            state.selections.deliver(change == Change::cycle ? xs::event::cycle_mask : xs::event::notify_mask,
                                     xs::NotifyEvent{news, dix::Time::now().timestamp(), screen->root().id(),
                                                     state.window_id, state.kind(server_.saver.settings()),
                                                     cause == Cause::request});
        }
    }

    /// Maps and destroys the savers' windows, as soon as no paused request is drawing on their screens.
    void update_windows()
    {
        for (const auto& screen : server_.screens) {
            ScreenState& state = screens_[screen->index()];
            const bool has_window = server_.resources.find(state.window_id) != nullptr;
            const bool appears = state.pending == Change::on && state.plan && !has_window;
            const bool goes = state.pending == Change::off;
            if ((appears || (goes && has_window)) &&
                !waiter_.admit([&](dix::Claims& claims) { claim_children(claims, screen->root()); }))
                return;
            state.pending.reset();
            if (appears)
                cover(*screen, state);
            else if (goes)
                uncover(*screen, state);
        }
        waiter_.stop();
    }

    static void cover(dix::Screen& screen, ScreenState& state)
    {
        dix::Colormap* colormap = state.plan->show(state.window_id).attributes.colormap.get();
        if (colormap && !colormap->is_installed()) {
            state.displaced = &screen.installed_colormap();
            screen.install(*colormap);
        }
    }

    void uncover(dix::Screen& screen, ScreenState& state)
    {
        server_.resources.free(state.window_id);
        if (dix::Colormap* colormap = std::exchange(state.displaced, {}).get())
            screen.install(*colormap);
    }

    dix::Server& server_;
    std::vector<ScreenState> screens_;
    int suspenders_ = 0;
    dix::Waiter waiter_;
    os::Subscription changes_;
    os::Subscription closings_;
};

xs::QueryVersionReply query_version(Client&, const xs::QueryVersion&)
{
    return {1, 1};
}

} // namespace
} // namespace extensions::screensaver

namespace extensions {

void install_screensaver(Context& context)
{
    using screensaver::Service;
    auto& service = context.attachments.get<std::optional<Service>>().emplace(context.server);
    dix::RequestTable& table = context.server.requests;
    table.on(screensaver::query_version);
    table.on(service, &Service::query_info);
    table.on(service, &Service::select_input);
    table.on(service, &Service::set_attributes);
    table.on(service, &Service::unset_attributes);
    table.on(service, &Service::suspend);
}

} // namespace extensions
