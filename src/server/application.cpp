#include "src/server/application.hpp"

#include "dix/dispatch/connection_setup.hpp"
#include "drivers/seat/seat.hpp"
#include "input/input.hpp"
#include "os/log.hpp"
#include "os/signal_watch.hpp"
#include "src/extensions/context.hpp"
#include "src/remote/service.hpp"
#include "src/remote/video/recorder.hpp"
#include "src/server/backends.hpp"
#include "src/server/capture/observers.hpp"
#include "src/server/command.hpp"
#include "src/server/config/config.hpp"
#include "src/server/console.hpp"
#include "src/server/extension_list.hpp"
#include "src/server/notice.hpp"
#include "src/server/probe.hpp"
#include "src/server/process_setup.hpp"
#include "src/server/scale.hpp"
#include "src/server/window_manager.hpp"
#include "src/server/xdmcp/session.hpp"

#include <csignal>
#include <cstring>
#include <filesystem>

#include <unistd.h>

namespace server {
namespace {

/// Commands and nested servers get numbers from here on, well clear of those that display managers and ssh hand out.
constexpr int first_command_display = 100;

/// All that a reset starts afresh.
struct Generation {
    Generation(os::EventLoop& loop, const Options& options, drivers::Backend& backend)
        : core{loop, options.core, backend.displays()}, input{core, options.input}, extensions{core, input}
    {
        install_extensions(extensions, options.disabled_extensions);
        devices = backend.open_input(input);
    }

    dix::Server core;
    input::Input input;
    extensions::Context extensions;
    std::unique_ptr<drivers::InputSource> devices;
    std::optional<xdmcp::Session> login;
    std::optional<WindowManager> window_manager;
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

/// Reports a mistyped -device before any configuration file is read and logged.
void require_device(const std::string& path)
{
    if (!path.empty() && ::access(path.c_str(), F_OK) < 0)
        throw UsageError{fmt::format("-device {}: {}; name one of /dev/dri/card*", path, std::strerror(errno))};
}

void require_console_depth(std::optional<int> depth)
{
    if (depth && depth < 24)
        throw UsageError{fmt::format("-depth {}: expected 24 or 30, the depths of the console", *depth)};
}

os::DisplaySockets claim_display(const Options& options)
{
    if (!options.display &&
        (!options.command.empty() || (options.backend == BackendKind::nested && !options.display_fd)))
        return os::DisplaySockets::first_free(first_command_display, options.transports);
    if (!options.display && options.display_fd)
        return os::DisplaySockets::first_free(0, options.transports);
    const int number = options.display.value_or(0);
    try {
        return os::DisplaySockets::claim(number, options.transports);
    } catch (const os::Busy& busy) {
        throw os::Busy{fmt::format("display :{} is in use: {}", number, busy.what())};
    }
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
          connection_setup_{loop_, sockets_.listeners(), options_.core.limits.time_to_connect},
          observers_{options_, sockets_.number()},
          backend_{
              open_backend(loop_, options_, {sockets_.number(), observers_.framebuffers(), [this] { ask_to_end(); }})},
          console_{options_.backend == BackendKind::drm ? ConsoleIdentity{options_} : ConsoleIdentity{}}
    {}

    int run()
    {
        prepare_for_programs();
        open_to_people();
        start_generation();
        while (!status_ && generation_->window_manager && !generation_->window_manager->is_ready())
            turn();
        if (!status_)
            announce_readiness();
        while (!status_)
            turn();
        if (recorder_)
            recorder_->finish(*status_ != EXIT_SUCCESS);
        return observers_.finish(generation_->core) || *status_ != EXIT_SUCCESS ? *status_ : EXIT_FAILURE;
    }

private:
    /// Makes the cookie of the command and the window manager.
    void prepare_for_programs()
    {
        if (options_.command.empty() && options_.window_manager.empty())
            return;
        cookie_ = dix::random_cookie();
        authority_ = dix::write_authority_file(sockets_.number(), cookie_);
        variables_ = {{"DISPLAY", fmt::format(":{}", sockets_.number())}, {"XAUTHORITY", authority_.get()}};
        if (!options_.command.empty()) {
            options_.core.access.private_cookie = cookie_;
            options_.when_deserted = WhenDeserted::carry_on;
        }
    }

    void open_to_people()
    {
        if (options_.remote.is_enabled())
            viewers_.emplace(options_.remote, sockets_.number());
        if (!options_.capture.video.file.empty())
            recorder_.emplace(loop_, options_.capture.video, backend_->displays().front()->framebuffer().size());
        // A reset would disconnect the viewers, or start a window manager that has failed over and over.
        if ((viewers_ || !options_.window_manager.empty()) && options_.when_deserted == WhenDeserted::reset)
            options_.when_deserted = WhenDeserted::carry_on;
        const std::string& authority =
            authority_.get().empty() ? options_.core.access.authority_file : authority_.get();
        notice_ = post_notice(sockets_.number(), authority, viewers_ ? &viewers_->directions() : nullptr);
    }

    void announce_readiness()
    {
        if (viewers_)
            print_directions(viewers_->directions());
        signal_parent();
        if (display_fd_ && !std::exchange(display_fd_, {}).write_all(fmt::format("{}\n", sockets_.number())))
            os::throw_errno("-displayfd: cannot write the display number");
        if (options_.stops_when_ready)
            std::raise(SIGSTOP);
        if (!options_.command.empty())
            start_command();
        restrict_process(options_);
    }

    void signal_parent()
    {
        if (std::exchange(is_awaited_, options_.announces_every_reset) && parent_ == ::getppid())
            ::kill(*parent_, SIGUSR1);
    }

    void start_command()
    {
        // On a console, the virtual terminal has its own uses for these.
        if (options_.backend != BackendKind::drm)
            further_signals_.emplace(loop_, std::initializer_list<int>{SIGQUIT, SIGUSR1, SIGUSR2},
                                     [this](int signal) { forward(signal, *further_signals_); });
        status_ = command_.emplace(options_.command, variables_).status();
    }

    void start_generation()
    {
        options_.core.screens_are_black = !generation_ && options_.backend == BackendKind::headless;
        generation_.reset();
        options_.input.keyboard_properties =
            drivers::common_layout(options_.console.input_rules, backend_->keyboard_properties());
        generation_ = std::make_unique<Generation>(loop_, options_, *backend_);
        auto& subscriptions = generation_->subscriptions;
        subscriptions = observers_.follow(generation_->core);
        console_.publish(generation_->core);
        if (!managers_.empty())
            generation_->login.emplace(generation_->core, options_.xdmcp, managers_, sockets_.number());
        input::Signals& signals = generation_->input.signals;
        subscriptions.insert(
            subscriptions.end(),
            {
                signals.vt_requested.subscribe([this](int number) {
                    if (options_.allows_vt_switch)
                        backend_->switch_vt(number);
                }),
                signals.termination_requested.subscribe([this] {
                    if (options_.allows_zap)
                        ask_to_end();
                }),
                generation_->core.signals.abandoned.subscribe([this] { on_abandoned(); }),
                generation_->core.dispatcher.traffic.setup_reply.subscribe([this](auto&&...) { last_call_.stop(); }),
            });
        furnish(*generation_);
        reset_wanted_ = false;
    }

    void furnish(Generation& generation)
    {
        if (options_.scale)
            publish_scale(generation.core, *options_.scale);
        if (viewers_)
            generation.subscriptions.push_back(
                viewers_->serve(generation.input, options_.when_deserted == WhenDeserted::terminate));
        if (recorder_)
            generation.subscriptions.push_back(recorder_->follow(generation.input));
        if (!options_.window_manager.empty()) {
            // Unlike a private cookie, this shuts no one else out.
            generation.core.access.granted_cookies.push_back(cookie_);
            generation.window_manager.emplace(generation.core, options_.window_manager, variables_,
                                              [this] { status_ = EXIT_FAILURE; });
        }
    }

    void turn()
    {
        using Wait = os::EventLoop::Wait;
        dix::Dispatcher& dispatcher = generation_->core.dispatcher;
        loop_.run_once(dispatcher.has_work() ? Wait::not_at_all
                       : expects_requests_   ? Wait::expectantly
                                             : Wait::until_something_happens);
        expects_requests_ = dispatcher.run_round();

        if (generation_->login)
            follow_login(generation_->login->outcome());
        else if (dispatcher.is_deserted() && options_.when_deserted == WhenDeserted::reset)
            reset_wanted_ = true;
        else if (dispatcher.is_deserted())
            on_abandoned();
        if (reset_wanted_ && !status_) {
            start_generation();
            signal_parent();
        }
        connection_setup_.admit_into(generation_->core);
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

    void ask_to_end()
    {
        if (command_)
            command_->forward(SIGTERM);
        else
            status_ = EXIT_SUCCESS;
    }

    /// The command has had a signal from the terminal already, and many take a second Ctrl+C as an order to drop
    /// everything.
    void forward(int signal, const os::SignalWatch& source)
    {
        if (!source.is_from_terminal())
            command_->forward(signal);
    }

    void poll_children()
    {
        if (recorder_)
            recorder_->poll_encoder();
        if (generation_->window_manager)
            generation_->window_manager->poll();
        if (const auto status = command_ ? command_->status() : std::nullopt)
            status_ = status;
    }

    void on_signal(int signal)
    {
        constexpr int killed_by_signal = 128;
        if (signal == SIGCHLD)
            reap_children([this] { poll_children(); });
        else if (command_)
            forward(signal, signals_);
        else if (!options_.command.empty())
            status_ = killed_by_signal + signal;
        else if (signal == SIGHUP)
            reset_wanted_ = is_awaited_ = true;
        else
            status_ = EXIT_SUCCESS;
    }

    Options options_;
    os::Fd display_fd_;
    const std::optional<pid_t> parent_ = waiting_parent();
    os::EventLoop loop_;
    os::SignalWatch signals_;
    std::optional<os::SignalWatch> further_signals_;
    /// Runs for the delay of -terminate.
    os::Timer last_call_{loop_, [this] { status_ = EXIT_SUCCESS; }};
    const std::vector<xdmcp::Route> managers_;
    os::DisplaySockets sockets_;
    dix::ConnectionSetup connection_setup_;
    Observers observers_;
    std::unique_ptr<drivers::Backend> backend_;
    const ConsoleIdentity console_;
    std::string cookie_;
    os::OwnedPath authority_;
    std::vector<os::Process::Variable> variables_;
    std::optional<remote::Service> viewers_;
    std::optional<remote::Recorder> recorder_;
    os::Fd notice_;
    std::unique_ptr<Generation> generation_;
    std::optional<Command> command_;
    bool expects_requests_ = false;
    bool reset_wanted_ = false;
    bool is_awaited_ = true;
    std::optional<int> status_;
};

} // namespace

int run(int argc, const char* const* argv)
{
    try {
        const auto arguments = std::span{argv, static_cast<std::size_t>(argc)}.subspan(argc > 0 ? 1 : 0);
        const bool is_xvfb = argc > 0 && std::filesystem::path{argv[0]}.filename() == "Xvfb";
        const auto parse_over = [&](const Options& defaults) {
            return parse_options(arguments, is_xvfb ? with_xvfb_defaults(defaults) : defaults);
        };
        Options options = parse_over({});
        if (options.answer) {
            // Wrappers read Xvfb's help from there, to learn which flags it has.
            fmt::print(is_xvfb ? stderr : stdout, "{}", *options.answer);
            return EXIT_SUCCESS;
        }
        prefault_heap();
        ignore_write_signals();
        if (options.probes) {
            // The log file stays as it is, since it may be the evidence for a bug report.
            os::log::set_level(options.log.level.value_or(os::log::Level::warning));
            return print_probe(options, [&] { return parse_over(config::load(options, true)); });
        }
        open_log(options);
        // The flags say which files to read, and then override them.
        const BackendKind backend = choose_backend(options, drivers::own_text_console().has_value());
        if (backend == BackendKind::drm) {
            require_device(options.console.device);
            require_console_depth(options.depth);
        }
        options = parse_over(config::load(options, backend == BackendKind::drm));
        options.backend = backend;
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
