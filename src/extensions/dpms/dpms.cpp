#include "dix/protocol/dpms.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

namespace dpms = x::dpms;
using dix::Client;
using Level = dpms::DPMSMode;
using Cause = dix::ScreenSaver::Cause;
using std::chrono::seconds;

/// Takes the monitors down through the power levels while there is no input. As in KMS, all but On turn them off.
class PowerManager : os::Pinned {
public:
    explicit PowerManager(dix::Server& server)
        : saver_{server.saver},
          timer_{server.loop, [this] { follow_idle_time(); }},
          waking_{saver_.idleness_ended.subscribe([this](auto) { wake(); })}
    {
        const dix::SaverSettings& settings = server.settings.saver;
        std::ranges::transform(settings.power_timeouts, timeouts_.begin(),
                               [&](const auto& timeout) { return timeout.value_or(settings.timeout); });
        follow_idle_time();
    }

    dpms::GetTimeoutsReply get_timeouts(Client&, const dpms::GetTimeouts&)
    {
        const auto count = [&](int index) { return static_cast<int>(timeouts_.at(index).count()); };
        return {count(0), count(1), count(2)};
    }

    void set_timeouts(Client&, const dpms::SetTimeouts& request)
    {
        const auto [standby, suspend, off] = request;
        if (off != 0 && off < std::max(standby, suspend))
            throw x::BadValue{off};
        if (suspend != 0 && suspend < standby)
            throw x::BadValue{suspend};
        timeouts_ = {seconds{standby}, seconds{suspend}, seconds{off}};
        follow_idle_time();
    }

    void enable(Client&, const dpms::Enable&)
    {
        enabled_ = true;
        follow_idle_time();
    }

    void disable(Client&, const dpms::Disable&)
    {
        enabled_ = false;
        timer_.stop();
        if (level_ != Level::on)
            saver_.reset(Cause::request);
    }

    void force_level(Client&, const dpms::ForceLevel& request)
    {
        if (!enabled_)
            throw x::BadMatch{};
        if (request.power_level != Level::on)
            power_down(request.power_level, Cause::request);
        else if (level_ != Level::on || saver_.is_active())
            saver_.reset(Cause::request);
    }

    dpms::InfoReply info(Client&, const dpms::Info&) { return {level_, enabled_}; }

private:
    void power_down(Level level, Cause cause)
    {
        level_ = level;
        saver_.set_powered(false);
        // Screen lockers listen to the saver.
        saver_.activate(cause);
    }

    void wake()
    {
        if (std::exchange(level_, Level::on) == Level::on)
            return;
        saver_.set_powered(true);
        follow_idle_time();
    }

    /// Input does not touch the timer: when that fires early, it is set again for what remains.
    void follow_idle_time()
    {
        timer_.stop();
        const auto idle = saver_.unattended_time();
        for (const Level level : {Level::standby, Level::suspend, Level::off}) {
            const seconds timeout = timeouts_.at(static_cast<std::size_t>(level) - 1);
            if (!enabled_ || level <= level_ || timeout.count() == 0)
                continue;
            if (idle < timeout)
                return timer_.start(timeout - idle);
            power_down(level, Cause::user);
        }
    }

    dix::ScreenSaver& saver_;
    os::Timer timer_;
    os::Subscription waking_;
    /// For Standby, Suspend and Off. Zero leaves a level out.
    std::array<seconds, 3> timeouts_{};
    Level level_ = Level::on;
    bool enabled_ = true;
};

dpms::GetVersionReply get_dpms_version(Client&, const dpms::GetVersion&)
{
    return {1, 1};
}

dpms::CapableReply capable(Client&, const dpms::Capable&)
{
    return {true};
}

} // namespace

void install_dpms(Context& context)
{
    auto& manager = context.attachments.get<std::optional<PowerManager>>().emplace(context.server);
    dix::RequestTable& table = context.server.requests;
    table.on(get_dpms_version);
    table.on(capable);
    table.on(manager, &PowerManager::get_timeouts);
    table.on(manager, &PowerManager::set_timeouts);
    table.on(manager, &PowerManager::enable);
    table.on(manager, &PowerManager::disable);
    table.on(manager, &PowerManager::force_level);
    table.on(manager, &PowerManager::info);
}

} // namespace extensions
