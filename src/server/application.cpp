#include "src/server/application.hpp"

#include "dix/dispatch/greeter.hpp"
#include "input/input.hpp"
#include "os/log.hpp"
#include "os/signal_watch.hpp"
#include "src/server/backends.hpp"
#include "src/server/command.hpp"
#include "src/server/config/config.hpp"
#include "src/server/console.hpp"
#include "src/server/extension_list.hpp"
#include "src/server/xdmcp/session.hpp"

#include <csignal>

#include <fcntl.h>
#include <sys/resource.h>

namespace server {
namespace {

/// Commands get numbers from here on, well clear of those that display managers and ssh hand out.
constexpr int first_command_display = 100;

/// All that a reset starts afresh.
struct Generation {
    Generation(os::EventLoop& loop, const Options& options, drivers::Backend& backend)
        : core{loop, options.core, backend.displays()}, input{core, options.input}
    {
        install_extensions(input, options.disabled_extensions);
        devices = backend.open_input(input);
    }

    dix::Server core;
    input::Input input;
    std::unique_ptr<drivers::InputSource> devices;
    std::optional<xdmcp::Session> login;
    std::vector<os::Subscription> subscriptions;
};

/// A display manager that is asked for a session connects by TCP.
std::vector<xdmcp::Route> prepare_for_xdmcp(Options& options)
{
    if (!options.xdmcp.search)
        return {};
    auto routes = xdmcp::find_routes(options.xdmcp);
    os::Transports& transports = options.transports;
    if (!options.has_chosen_tcp) {
        transports.ipv4 = transports.ipv6 = true;
        transports.loopback_only |= std::ranges::all_of(routes, &xdmcp::Route::is_loopback);
    }
    std::erase_if(routes, [&](const auto& route) { return !(route.to.is_ipv6() ? transports.ipv6 : transports.ipv4); });
    if (routes.empty())
        throw UsageError{"XDMCP needs TCP, for the display manager to connect by: leave out -nolisten"};
    return routes;
}

os::DisplaySockets claim_display(const Options& options)
{
    if (!options.display && !options.command.empty())
        return os::DisplaySockets::first_free(first_command_display, options.transports);
    if (!options.display && options.display_fd)
        return os::DisplaySockets::first_free(0, options.transports);
    const int number = options.display.value_or(0);
    try {
        return {number, options.transports};
    } catch (const os::Busy& busy) {
        throw os::Busy{fmt::format("display :{} is in use: {}", number, busy.what())};
    }
}

os::Fd adopt_display_fd(const Options& options)
{
    if (!options.display_fd)
        return {};
    // The standard streams stay open, for the log and the command.
    const int given = *options.display_fd;
    const int descriptor = ::fcntl(given, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        throw UsageError{fmt::format("-displayfd {}: that descriptor is not open", given)};
    if (given > STDERR_FILENO)
        ::close(given);
    return os::Fd{descriptor};
}

/// A parent asks to hear of readiness by starting the server with SIGUSR1 ignored.
std::optional<pid_t> waiting_parent()
{
    struct sigaction action{};
    ::sigaction(SIGUSR1, nullptr, &action);
    return action.sa_handler == SIG_IGN && ::getppid() > 1 ? std::optional{::getppid()} : std::nullopt;
}

/// The usual soft limit is for the sake of select(), and is less than one descriptor for each possible client.
void raise_descriptor_limit()
{
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 8192));
    ::setrlimit(RLIMIT_NOFILE, &limit);
}

void allow_core_dumps()
{
    rlimit limit{};
    ::getrlimit(RLIMIT_CORE, &limit);
    limit.rlim_cur = limit.rlim_max;
    ::setrlimit(RLIMIT_CORE, &limit);
}

void open_log(const Options& options)
{
    // A command's output is its own, unless something goes wrong.
    using os::log::Level;
    os::log::set_level(options.log.level.value_or(options.command.empty() ? Level::info : Level::error));
    if (!options.log.file.empty())
        os::log::open_file(options.log.file, options.log.file_level);
    for (const std::string& note : options.notes)
        os::log::info("{}", note);
}

/// The one place where the layers are wired together.
class Application : os::Pinned {
public:
    explicit Application(Options options)
        : options_{std::move(options)},
          display_fd_{adopt_display_fd(options_)},
          signals_{loop_, {SIGTERM, SIGINT, SIGHUP, SIGCHLD}, [this](int signal) { on_signal(signal); }},
          managers_{prepare_for_xdmcp(options_)},
          sockets_{claim_display(options_)},
          greeter_{loop_, sockets_.listeners()},
          backend_{open_backend(loop_, options_)},
          console_{choose_backend(options_) == BackendKind::drm ? ConsoleIdentity{options_} : ConsoleIdentity{}}
    {}

    int run()
    {
        if (!options_.command.empty()) {
            options_.core.access.private_cookie = dix::random_cookie();
            options_.when_deserted = WhenDeserted::carry_on;
        }
        start_generation();
        if (display_fd_ && !std::exchange(display_fd_, {}).write_all(fmt::format("{}\n", sockets_.number())))
            os::throw_errno("-displayfd: cannot write the display number");
        if (!options_.command.empty())
            status_ =
                command_.emplace(options_.command, sockets_.number(), options_.core.access.private_cookie).status();
        raise_descriptor_limit();
        while (!status_)
            turn();
        return *status_;
    }

private:
    void start_generation()
    {
        generation_.reset();
        options_.input.keyboard_properties =
            drivers::common_layout(options_.console.input_rules, backend_->keyboard_properties());
        generation_ = std::make_unique<Generation>(loop_, options_, *backend_);
        console_.publish(generation_->core);
        if (!managers_.empty())
            generation_->login.emplace(generation_->core, options_.xdmcp, managers_, sockets_.number());
        input::Signals& signals = generation_->input.signals;
        generation_->subscriptions = {
            signals.vt_requested.subscribe([this](int number) {
                if (options_.allows_vt_switch)
                    backend_->switch_vt(number);
            }),
            signals.termination_requested.subscribe([this] {
                if (options_.allows_zap)
                    on_signal(SIGTERM);
            }),
            generation_->core.signals.abandoned.subscribe([this] { on_abandoned(); }),
            generation_->core.dispatcher.traffic.greeting.subscribe([this](auto&&...) { last_call_.stop(); }),
        };
        reset_wanted_ = false;
        if (parent_ == ::getppid())
            ::kill(*parent_, SIGUSR1);
    }

    void turn()
    {
        using Wait = os::EventLoop::Wait;
        dix::Dispatcher& dispatcher = generation_->core.dispatcher;
        loop_.run_once(dispatcher.has_work() ? Wait::not_at_all : Wait::until_something_happens);
        dispatcher.run_round();

        if (generation_->login)
            follow_login(generation_->login->outcome());
        else if (dispatcher.is_deserted() && options_.when_deserted == WhenDeserted::reset)
            reset_wanted_ = true;
        else if (dispatcher.is_deserted())
            on_abandoned();
        if (reset_wanted_ && !status_)
            start_generation();
        greeter_.admit_into(generation_->core);
    }

    void on_abandoned()
    {
        if (options_.when_deserted != WhenDeserted::terminate || generation_->login || last_call_.running())
            return;
        if (options_.termination_delay.count() == 0)
            status_ = EXIT_SUCCESS;
        else
            last_call_.start(options_.termination_delay);
    }

    /// Under XDMCP it is the end of the session that resets the server, and not the last client.
    void follow_login(std::optional<xdmcp::Outcome> outcome)
    {
        if (!outcome)
            return;
        const bool is_last = options_.xdmcp.once || options_.when_deserted == WhenDeserted::terminate;
        if (is_last || outcome == xdmcp::Outcome::refused)
            status_ = outcome == xdmcp::Outcome::finished ? EXIT_SUCCESS : EXIT_FAILURE;
        else
            reset_wanted_ = true;
    }

    void on_signal(int signal)
    {
        if (command_ && signal == SIGCHLD)
            status_ = command_->status();
        else if (command_)
            command_->forward(signal);
        else if (signal == SIGHUP)
            reset_wanted_ = true;
        else if (signal != SIGCHLD)
            status_ = EXIT_SUCCESS;
    }

    Options options_;
    os::Fd display_fd_;
    const std::optional<pid_t> parent_ = waiting_parent();
    os::EventLoop loop_;
    os::SignalWatch signals_;
    /// Runs for the delay of -terminate.
    os::Timer last_call_{loop_, [this] { status_ = EXIT_SUCCESS; }};
    const std::vector<xdmcp::Route> managers_;
    os::DisplaySockets sockets_;
    dix::Greeter greeter_;
    std::unique_ptr<drivers::Backend> backend_;
    const ConsoleIdentity console_;
    std::unique_ptr<Generation> generation_;
    std::optional<Command> command_;
    bool reset_wanted_ = false;
    std::optional<int> status_;
};

} // namespace

int run(int argc, const char* const* argv)
{
    try {
        const auto arguments = std::span{argv, static_cast<std::size_t>(argc)}.subspan(argc > 0 ? 1 : 0);
        Options options = parse_options(arguments);
        if (options.answer) {
            fmt::print("{}", *options.answer);
            return EXIT_SUCCESS;
        }
        open_log(options);
        // The flags say which files to read, and then override them.
        options = parse_options(arguments, config::load(options, choose_backend(options) == BackendKind::drm));
        if (options.dumps_core)
            allow_core_dumps();
        std::signal(SIGPIPE, SIG_IGN);
        // If it were inherited as ignored, the command's status would be lost.
        std::signal(SIGCHLD, SIG_DFL);
        return Application{std::move(options)}.run();
    } catch (const std::bad_alloc&) {
        os::log::error("out of memory");
    } catch (const std::exception& failure) {
        os::log::error("{}", failure.what());
    }
    return EXIT_FAILURE;
}

} // namespace server
